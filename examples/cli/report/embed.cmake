# Puts the page's files and D3 into one string:
#   cmake -DD3=d3.min.js -DD3_VERSION=5.16.0 -DOUTPUT=page_text.cpp -P embed.cmake
# With no version, the string is empty.
set(folder ${CMAKE_CURRENT_LIST_DIR}/page)
set(page "")
if(D3_VERSION)
  file(READ ${D3} d3)
  file(READ ${folder}/page.css style)
  set(script "")
  foreach(name text common tables charts finding timeline parties layout diagram citations routes alerts page)
    file(READ ${folder}/${name}.js part)
    string(APPEND script "${part}")
  endforeach()
  file(READ ${folder}/page.html page)
  string(CONFIGURE "${page}" page @ONLY)
endif()
file(
  WRITE ${OUTPUT}
  "#include \"report/page_text.hpp\"
#pragma GCC diagnostic ignored \"-Woverlength-strings\"
using namespace std::string_view_literals;
constinit const std::string_view cli::page_text = R\"page(${page})page\"sv;
")
