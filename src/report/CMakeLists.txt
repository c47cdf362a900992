proviso_library(report PUBLIC proviso_expr)
foreach(layer language prove survey optimize audit schedule search crosscheck)
  if(TARGET proviso_${layer})
    target_link_libraries(proviso_report PUBLIC proviso_${layer})
  endif()
endforeach()

# The shared library takes these alone, and must not get the searches and GLPK with them.
set_source_files_properties(check_json.cpp check_text.cpp findings.cpp numbers.cpp terminal.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
