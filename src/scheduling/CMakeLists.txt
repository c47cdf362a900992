# A part may use only those before it; scripts/lint checks the includes against this list.
set(parts schedule search crosscheck report)
foreach(part IN LISTS parts)
  add_subdirectory(${part})
endforeach()
