find_package(wxWidgets 3.2 REQUIRED COMPONENTS core base html)

add_library(patchkeep_wx INTERFACE)
target_include_directories(patchkeep_wx SYSTEM INTERFACE ${wxWidgets_INCLUDE_DIRS})
# Without the implicit conversions, text can reach wx in the locale's encoding only by way of a literal.
target_compile_definitions(patchkeep_wx INTERFACE ${wxWidgets_DEFINITIONS} wxNO_UNSAFE_WXSTRING_CONV)
target_compile_options(patchkeep_wx INTERFACE ${wxWidgets_CXX_FLAGS})
target_link_libraries(patchkeep_wx INTERFACE ${wxWidgets_LIBRARIES})

patchkeep_sources(gui_sources ${CMAKE_CURRENT_SOURCE_DIR})
list(FILTER gui_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(patchkeep_gui STATIC ${gui_sources})
patchkeep_configure(patchkeep_gui)
patchkeep_optimise_lightly(patchkeep_gui)
target_compile_definitions(patchkeep_gui PRIVATE PATCHKEEP_VERSION="${PROJECT_VERSION}")
target_link_libraries(patchkeep_gui PUBLIC patchkeep_actions patchkeep_wx)
# A batched build reads wx's headers only a few times, and clang-tidy cannot read GCC's precompiled ones.
if(NOT CMAKE_UNITY_BUILD AND CMAKE_BUILD_TYPE MATCHES "Debug|Plain")
    target_precompile_headers(patchkeep_gui PRIVATE <wx/wx.h> <wx/dataview.h> <wx/listctrl.h> <filesystem> <functional>
                                                    <map> <thread> <variant> <fmt/core.h>)
endif()

add_executable(patchkeep-gui WIN32 main.cpp)
patchkeep_configure(patchkeep-gui)
target_link_libraries(patchkeep-gui PRIVATE patchkeep_gui)
