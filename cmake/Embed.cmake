# tlsim_embed(TARGET SYMBOL FILE...) builds the files into the target, as a tl_embedded_folder.
# The build runs this same file as a script to write the C source.

if(NOT CMAKE_SCRIPT_MODE_FILE)
  function(tlsim_embed target symbol)
    set(output ${PROJECT_BINARY_DIR}/embedded/${symbol}.c)
    add_custom_command(
      OUTPUT ${output}
      COMMAND ${CMAKE_COMMAND} -DSYMBOL=${symbol} -DOUTPUT=${output} "-DFILES=${ARGN}"
              -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      DEPENDS ${ARGN} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      VERBATIM)
    target_sources(${target} PRIVATE ${output})
  endfunction()
  return()
endif()

set(source "#include \"sim/embedded.h\"\n")
set(count 0)
foreach(path ${FILES})
  get_filename_component(name ${path} NAME)
  file(READ ${path} hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND source "static const unsigned char file${count}[] = {${bytes}0};\n")
  string(APPEND rows "{\"${name}\", file${count}, sizeof file${count} - 1},\n")
  math(EXPR count "${count} + 1")
endforeach()
file(WRITE ${OUTPUT} "${source}static const tl_embedded_file files[] = {\n${rows}};\n"
                     "const tl_embedded_folder ${SYMBOL} = {files, ${count}};\n")
