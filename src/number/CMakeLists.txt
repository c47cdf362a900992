find_package(Boost 1.74 REQUIRED)
foreach(library gmp mpfr mpfi flint)
  find_library(PROVISO_${library}_LIBRARY ${library} REQUIRED)
endforeach()

proviso_library(number PUBLIC proviso_support
  PRIVATE $<BUILD_INTERFACE:Boost::headers> ${PROVISO_flint_LIBRARY} ${PROVISO_mpfi_LIBRARY}
          ${PROVISO_mpfr_LIBRARY} ${PROVISO_gmp_LIBRARY})
# Error bounds need each operation rounded as written. These flags follow the user's, and so
# override them. Without traps, loops over doubles can be vectorised.
target_compile_options(proviso_number PRIVATE
  -fno-fast-math -ffp-contract=off -fno-trapping-math)
