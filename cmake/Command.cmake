if(NOT STIR_IO)
  message(FATAL_ERROR "STIR_COMMAND needs STIR_IO")
endif()
include(cmake/Pictures.cmake)

# Our own libraries are linked statically, so the command starts sooner and runs from anywhere.
file(GLOB command_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(stirflow ${command_sources})
target_link_libraries(stirflow PRIVATE stirflow_plot)
