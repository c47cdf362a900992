proviso_test(number proviso_number)
