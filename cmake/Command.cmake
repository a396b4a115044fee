if(NOT STIR_IO)
  message(FATAL_ERROR "STIR_COMMAND needs STIR_IO")
endif()
find_package(PkgConfig REQUIRED)
pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo)
find_package(GIF 5 REQUIRED)
find_package(PNG REQUIRED)

file(GLOB_RECURSE plot_sources CONFIGURE_DEPENDS src/plot/*.c)
add_library(stirflow_plot STATIC ${plot_sources})
target_link_libraries(stirflow_plot PUBLIC stirflow_io_static PkgConfig::CAIRO GIF::GIF PNG::PNG)

# Our own libraries are linked statically, so the command starts sooner and runs from anywhere.
file(GLOB command_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(stirflow ${command_sources})
target_link_libraries(stirflow PRIVATE stirflow_plot)
