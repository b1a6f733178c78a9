# Writes OUTPUT, a C++ source that holds the bytes of FILES, which are relative to ROOT.
set(arrays "")
set(entries "")
set(index 0)
foreach(name IN LISTS FILES)
    file(READ ${ROOT}/${name} hex HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
    string(APPEND arrays "const unsigned char file${index}[] = {${bytes}};\n")
    string(APPEND entries "        {\"${name}\", {reinterpret_cast<const char*>(file${index}), sizeof file${index}}},\n")
    math(EXPR index "${index} + 1")
endforeach()
file(WRITE ${OUTPUT} "#include \"schema/resources.h\"
namespace {
${arrays}}
std::span<const patchkeep::Resource> patchkeep::resources() {
    static const Resource all[] = {
${entries}    };
    return all;
}
")
