proviso_test(expr proviso_language ${CMAKE_DL_LIBS})
