// What DSDP and the static LAPACK ask of the program around them; see semidefinite.cmake.

#include <algorithm>
#include <cstddef>

extern "C" {

// Both libraries report an error by a return code too, and would print it on standard output.
// LAPACK's own handler would also end the process.
[[gnu::visibility("default")]] void ignore_lapack_error() __asm__("xerbla_");
void ignore_lapack_error() {}
[[gnu::visibility("default")]] void ignore_dsdp_error() __asm__(PROVISO_HANDLER_PREFIX "DSDPError");
void ignore_dsdp_error() {}
[[gnu::visibility("default")]] void ignore_dsdp_message() __asm__(PROVISO_HANDLER_PREFIX
                                                                  "DSDPFError");
void ignore_dsdp_message() {}

// Fortran's `result = a // b`, which is all else that LAPACK needs of the Fortran runtime.
void concatenate(std::size_t size, char* result, std::size_t a_size, const char* a,
                 std::size_t b_size, const char* b) __asm__("_gfortran_concat_string");
void concatenate(std::size_t size, char* result, std::size_t a_size, const char* a,
                 std::size_t b_size, const char* b) {
  std::fill_n(result, size, ' ');
  const std::size_t first = std::min(a_size, size);
  std::copy_n(b, std::min(b_size, size - first), std::copy_n(a, first, result));
}
}
