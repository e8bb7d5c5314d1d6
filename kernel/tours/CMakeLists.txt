add_library(rainbowpath_touring STATIC anneal.cpp detours.cpp moves.cpp nearest.cpp problem.cpp tour.cpp)

nanobind_add_module(_touring NOMINSIZE bindings.cpp)
target_link_libraries(_touring PRIVATE rainbowpath_touring)

if(NOT MSVC)
  target_compile_options(rainbowpath_touring PRIVATE -Wall -Wextra)
  target_compile_options(_touring PRIVATE -Wall -Wextra)
endif()

install(TARGETS _touring LIBRARY DESTINATION rainbowpath/tours)
