# A library of its own, because nanobind compiles its modules for size.
add_library(search STATIC network.cpp active_rules.cpp solver.cpp)
target_link_libraries(search PUBLIC Threads::Threads)
if(NOT MSVC)
  target_compile_options(search PRIVATE -Wall -Wextra)
endif()

nanobind_add_module(_search bindings.cpp)
target_link_libraries(_search PRIVATE search)
install(TARGETS _search LIBRARY DESTINATION rainbowpath/engines)
