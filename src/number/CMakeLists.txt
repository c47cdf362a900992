find_package(Boost 1.74 REQUIRED)
# Balls rely on each product being rounded by itself; without traps their loops can be vectorised.
add_compile_options(-ffp-contract=off -fno-trapping-math)
foreach(library gmp mpfr mpfi flint)
  find_library(PROVISO_${library}_LIBRARY ${library} REQUIRED)
endforeach()

proviso_library(number PUBLIC proviso_support
  PRIVATE $<BUILD_INTERFACE:Boost::headers> ${PROVISO_flint_LIBRARY} ${PROVISO_mpfi_LIBRARY}
          ${PROVISO_mpfr_LIBRARY} ${PROVISO_gmp_LIBRARY})
