proviso_library(latex PUBLIC proviso_language)
