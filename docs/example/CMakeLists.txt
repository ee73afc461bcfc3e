cmake_minimum_required(VERSION 3.21)
project(scl_example LANGUAGES C)

find_package(scl REQUIRED)
add_executable(example main.c)
target_link_libraries(example PRIVATE scl::scl)
