find_package(fmt REQUIRED)

proviso_test(prove proviso_prove fmt::fmt)
