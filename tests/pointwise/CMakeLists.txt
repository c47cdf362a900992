proviso_test(pointwise proviso_prove)
