# src/plot, as stirflow_plot. Linking the picture libraries would slow every start, so it loads them when it
# first draws. Each function that it calls is named here, and one that is not gives a link error.
set(cairo_functions
    append_path arc clip close_path copy_path create curve_to destroy fill fill_preserve font_options_create
    font_options_destroy font_options_set_antialias font_options_set_hint_metrics font_options_set_hint_style
    get_source image_surface_create image_surface_create_for_data image_surface_get_data
    image_surface_get_height image_surface_get_stride image_surface_get_width line_to move_to new_path
    new_sub_path paint path_destroy pattern_add_color_stop_rgb pattern_create_linear pattern_destroy
    pattern_set_filter pdf_surface_create_for_stream rectangle restore rotate save scale select_font_face
    set_dash set_fill_rule set_font_options set_font_size set_line_join set_line_width set_source
    set_source_rgb set_source_rgba set_source_surface set_tolerance show_text status stroke surface_destroy
    surface_finish surface_flush surface_status svg_surface_create_for_stream text_extents text_path translate
    user_to_device_distance)
list(TRANSFORM cairo_functions PREPEND cairo_)
set(png_functions
    png_create_info_struct png_create_write_struct png_destroy_write_struct png_init_io png_longjmp
    png_set_IHDR png_set_bgr png_set_compression_level png_set_filler png_set_filter png_set_longjmp_fn
    png_write_end png_write_info png_write_row)
set(gif_functions
    EGifCloseFile EGifGCBToExtension EGifOpen EGifPutExtension EGifPutExtensionBlock EGifPutExtensionLeader
    EGifPutExtensionTrailer EGifPutImageDesc EGifPutLine EGifPutScreenDesc EGifSetGifVersion GifBitSize)
set(pango_functions
    g_object_unref pango_cairo_context_set_font_options pango_cairo_font_map_get_default
    pango_cairo_layout_line_path pango_cairo_show_layout_line pango_context_set_round_glyph_positions
    pango_font_description_free pango_font_description_from_string pango_font_description_set_absolute_size
    pango_font_map_create_context pango_layout_get_line_readonly pango_layout_get_size
    pango_layout_get_unknown_glyphs_count pango_layout_new pango_layout_set_font_description
    pango_layout_set_single_paragraph_mode pango_layout_set_text)

find_package(PkgConfig REQUIRED)
pkg_check_modules(CAIRO REQUIRED cairo)
pkg_check_modules(PANGO REQUIRED pangocairo>=1.44)
find_package(GIF 5 REQUIRED)
find_package(PNG REQUIRED)
list(GET CAIRO_LINK_LIBRARIES 0 cairo_file)
list(GET PANGO_LINK_LIBRARIES 0 pango_file)

# Writes loaded/NAME.h, which includes the library's own headers and sends each call through a table.
function(stir_load_on_demand name file)
  # From libcairo.so.2.11600.0 to the name that outlasts an upgrade, libcairo.so.2.
  get_filename_component(file ${file} REALPATH)
  string(REGEX REPLACE "(\\.so\\.[0-9]+)[.0-9]*$" "\\1" file ${file})
  string(TOUPPER ${name} upper)
  list(TRANSFORM ARGN REPLACE ".+" "#include <\\0>" OUTPUT_VARIABLE lines)
  list(JOIN ${name}_functions "\", \"" names)
  list(APPEND lines "extern void *_Atomic stir_${name}_functions[]\;" "#define STIR_${upper}_FILE \"${file}\""
       "#define STIR_${upper}_NAMES \"${names}\"")
  set(index 0)
  foreach(function ${${name}_functions})
    list(APPEND lines "#define ${function} ((__typeof__(&${function}))stir_${name}_functions[${index}])")
    math(EXPR index "${index} + 1")
  endforeach()
  list(JOIN lines "\n" text)
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/generated/loaded/${name}.h CONTENT "#pragma once\n${text}\n")
endfunction()
stir_load_on_demand(cairo ${cairo_file} cairo.h cairo-pdf.h cairo-svg.h)
stir_load_on_demand(png ${PNG_LIBRARY} png.h)
stir_load_on_demand(gif ${GIF_LIBRARY} gif_lib.h)
stir_load_on_demand(pango ${pango_file} pango/pangocairo.h)

file(GLOB_RECURSE plot_sources CONFIGURE_DEPENDS src/plot/*.c)
add_library(stirflow_plot STATIC ${plot_sources})
target_include_directories(stirflow_plot SYSTEM PUBLIC ${PROJECT_BINARY_DIR}/generated ${CAIRO_INCLUDE_DIRS}
                           PRIVATE ${PANGO_INCLUDE_DIRS} ${PNG_INCLUDE_DIRS} ${GIF_INCLUDE_DIRS})
target_link_libraries(stirflow_plot PUBLIC stirflow_io_static ${CMAKE_DL_LIBS})
