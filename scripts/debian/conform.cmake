# CPack runs this on the staged files. It adds what Debian's policy asks of a package.

set(share ${CPACK_TEMPORARY_INSTALL_DIRECTORY}/main/usr/share)
set(documents ${share}/doc/proviso)

file(READ ${documents}/LICENSE licence)
file(REMOVE ${documents}/LICENSE)
file(WRITE ${documents}/copyright "${licence}
That licence is for Proviso's source. The programs also hold the libraries whose notices are in
notices/. One of them, GLPK, is under the GNU General Public License, version 3 or later, and so
the package may be passed on only under those terms: see /usr/share/common-licenses/GPL-3.
")

string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${documents}/changelog "proviso (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * Built from the source, whose git history lists the changes.

 -- ${CPACK_PACKAGE_CONTACT}  ${date}
")

file(GLOB pages ${share}/man/man1/*.1)
execute_process(COMMAND gzip -9n ${pages} ${documents}/changelog COMMAND_ERROR_IS_FATAL ANY)
