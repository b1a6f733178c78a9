#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pugi {
class xml_document;
class xml_node;
}  // namespace pugi

namespace patchkeep {

// The name of the first element, without parsing the rest. Empty if the text is not XML.
std::string_view xmlRootName(std::string_view text);

// `text` is UTF-8, whatever its declaration says. Text that is only white space is kept where it is an element's whole
// content. Throws an Error for bad syntax (with its line) and for nesting beyond the limit.
void parseXml(std::string_view text, pugi::xml_document& document, unsigned extraOptions = 0);

// Tells on which line of a parsed text a node starts. It is quick while it is asked in document order.
class XmlLines {
public:
    explicit XmlLines(std::string_view text) : text_(text) {}
    std::size_t of(const pugi::xml_node& node);
    std::size_t at(std::size_t offset);

private:
    std::string_view text_;
    std::size_t offset_ = 0;
    std::size_t line_ = 1;
};

}  // namespace patchkeep
