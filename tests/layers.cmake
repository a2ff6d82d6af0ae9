# Fails where an include points to a later layer. docs/architecture.md describes the layers.
#   cmake -DSOURCE=... -P layers.cmake
cmake_minimum_required(VERSION 3.21)

# Complains of the lines that match `pattern`, in the files that match the globs after it.
function(forbid pattern)
  file(GLOB_RECURSE files ${ARGN})
  if(NOT files)
    message(SEND_ERROR "No file matches ${ARGN}")
  endif()
  foreach(file ${files})
    file(STRINGS ${file} lines REGEX "${pattern}")
    if(lines)
      message(SEND_ERROR "${file} has ${lines}")
    endif()
  endforeach()
endfunction()

set(library ${SOURCE}/include/tinprov)
forbid("#include .tinprov/detail/|Access::" ${library}/algorithm/*)
forbid("detail(/|::)" ${SOURCE}/examples/*.?pp)
forbid("#include .tinprov/algorithm/" ${library}/detail/* ${library}/common/*)
forbid("#include .tinprov/detail/(lots|mixtures|history|observers|checkpoint)/" ${library}/detail/memory/*)
forbid("#include .tinprov/(common/tracker|tracker[.]|history[.]|detail/(host|observers|checkpoint))"
       ${library}/detail/memory/* ${library}/detail/lots/* ${library}/detail/mixtures/* ${library}/detail/history/*)

set(later base input engine plan source analysis output verbs report request run)
while(later MATCHES ";")
  list(POP_FRONT later layer)
  list(JOIN later "|" folders)
  forbid("#include \"(${folders})/" ${SOURCE}/examples/cli/${layer}/*.?pp)
endwhile()
