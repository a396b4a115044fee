# Each fuzz_NAME.c is a libFuzzer program, and seeds/NAME holds inputs to start it from. For example:
#   CC=clang cmake -B build/fuzz -DSTIR_FUZZ=ON && cmake --build build/fuzz --target fuzz_points
#   build/fuzz/fuzz/fuzz_points -max_total_time=600 -dict=fuzz/words.dict "$(mktemp -d)" fuzz/seeds/points
file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz_*.c)
foreach(source ${fuzz_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE stirflow_io_static)
  target_compile_definitions(${name} PRIVATE STIR_SEEDS="${CMAKE_CURRENT_SOURCE_DIR}/seeds")
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endforeach()
