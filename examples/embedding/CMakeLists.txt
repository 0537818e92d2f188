cmake_minimum_required(VERSION 3.18)
project(compare C)

find_package(tlsim REQUIRED)
add_executable(compare compare.c)
target_link_libraries(compare PRIVATE tlsim::tlsim)
