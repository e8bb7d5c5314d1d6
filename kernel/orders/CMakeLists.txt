add_library(rainbowpath_ordering STATIC
  annealer.cpp bookings.cpp chain.cpp construct.cpp earliness.cpp levels.cpp matching.cpp mix.cpp
  moves.cpp order.cpp places.cpp prices.cpp problem.cpp search.cpp sequence.cpp shuffle.cpp
  sweep.cpp tracks.cpp transitions.cpp weighed.cpp)
target_link_libraries(rainbowpath_ordering PUBLIC Threads::Threads)
# A move is judged across several files in well under a microsecond, so they are compiled as one.
set_target_properties(rainbowpath_ordering PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

nanobind_add_module(_ordering NOMINSIZE bindings.cpp)
target_link_libraries(_ordering PRIVATE rainbowpath_ordering)

if(NOT MSVC)
  target_compile_options(rainbowpath_ordering PRIVATE -Wall -Wextra)
  target_compile_options(_ordering PRIVATE -Wall -Wextra)
endif()

install(TARGETS _ordering LIBRARY DESTINATION rainbowpath/orders)
