# A project of its own, which builds against an installed stirflow.
cmake_minimum_required(VERSION 3.18)
project(moving_disk LANGUAGES C)

find_package(stirflow 0.1 REQUIRED)

add_executable(moving_disk moving_disk.c)
target_link_libraries(moving_disk PRIVATE stirflow::stirflow m)
