proviso_test(kernel proviso_prove)
target_sources(test_kernel PRIVATE ../prove/judged.cpp)
