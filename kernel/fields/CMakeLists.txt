add_library(rainbowpath_fields STATIC annealer.cpp judge.cpp moves.cpp)
# A move is judged across these files in well under a microsecond, so they are compiled as one.
set_target_properties(rainbowpath_fields PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

nanobind_add_module(_fields NOMINSIZE NOSTRIP bindings.cpp)
target_link_libraries(_fields PRIVATE rainbowpath_fields)

if(NOT MSVC)
  target_compile_options(rainbowpath_fields PRIVATE -Wall -Wextra)
  target_compile_options(_fields PRIVATE -Wall -Wextra)
endif()

install(TARGETS _fields LIBRARY DESTINATION rainbowpath/plans/fields)
