# Only scripts/fuzz can build this, as it needs clang's libFuzzer; the linter reads it always.
add_executable(fuzzer EXCLUDE_FROM_ALL fuzzer.cpp slips.cpp)
target_link_libraries(fuzzer PRIVATE proviso_report proviso_schedule proviso_verify)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
