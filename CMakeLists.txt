cmake_minimum_required(VERSION 3.18)
project(rainbowpath LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

set(RAINBOWPATH_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined. Turns assertions on.")
if(RAINBOWPATH_SANITIZE)
  add_compile_options(-fsanitize=${RAINBOWPATH_SANITIZE} -fno-sanitize-recover=all
                      -O1 -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${RAINBOWPATH_SANITIZE})
endif()

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

add_subdirectory(kernel/search)
add_subdirectory(kernel/orders)
add_subdirectory(kernel/tours)
add_subdirectory(kernel/fields)

# The page's examples. In a clone, it reads them where they are.
if(SKBUILD_STATE STREQUAL "wheel")
  install(DIRECTORY examples DESTINATION rainbowpath PATTERN "*.md" EXCLUDE)
endif()
