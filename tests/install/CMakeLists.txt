# A C++ project outside the tree, for check.sh.
cmake_minimum_required(VERSION 3.18)
project(consumer LANGUAGES CXX)

find_package(stirflow 0.1 REQUIRED)

foreach(library io io_static)
  add_executable(with_${library} consumer.cpp)
  target_link_libraries(with_${library} PRIVATE stirflow::${library})
endforeach()
