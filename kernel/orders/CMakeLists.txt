add_library(rainbowpath_ordering STATIC construct.cpp earliness.cpp search.cpp sequence.cpp
                                        transitions.cpp)

nanobind_add_module(_ordering NOMINSIZE bindings.cpp)
target_link_libraries(_ordering PRIVATE rainbowpath_ordering)

if(NOT MSVC)
  target_compile_options(rainbowpath_ordering PRIVATE -Wall -Wextra)
  target_compile_options(_ordering PRIVATE -Wall -Wextra)
endif()

install(TARGETS _ordering LIBRARY DESTINATION rainbowpath/orders)
