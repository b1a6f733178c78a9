#include "importers/xml_document.h"

#include <algorithm>
#include <pugixml.hpp>

#include "core/base/document.h"
#include "core/base/error.h"
#include "core/base/text.h"

namespace patchkeep {

std::string_view xmlRootName(std::string_view text) {
    while ((text = trim(text)).starts_with('<')) {
        if (!text.starts_with("<?") && !text.starts_with("<!")) {
            return text.substr(1, text.find_first_of(" \t\r\n/>") - 1);
        }
        const bool hasSubset = text.starts_with("<!DOCTYPE") && text.find('[') < text.find('>');
        const std::string_view closer = text.starts_with("<!--") ? "-->" : hasSubset ? "]>" : ">";
        const std::size_t end = text.find(closer);
        text = end == std::string_view::npos ? "" : text.substr(end + closer.size());
    }
    return "";
}

void parseXml(std::string_view text, pugi::xml_document& document, unsigned extraOptions) {
    const auto result =
        document.load_buffer(text.data(), text.size(),
                             pugi::parse_default | pugi::parse_ws_pcdata_single | extraOptions, pugi::encoding_utf8);
    if (!result) {
        fail("it is not valid XML: line {}: {}", XmlLines(text).at(result.offset), lowerAscii(result.description()));
    }
    struct DepthCheck final : pugi::xml_tree_walker {
        bool for_each(pugi::xml_node& node) override {
            return node.type() != pugi::node_element || depth() < deepestNesting;
        }
    } check;
    if (!document.traverse(check)) {
        fail("the XML nests more than {} deep", deepestNesting);
    }
}

std::size_t XmlLines::of(const pugi::xml_node& node) {
    return at(static_cast<std::size_t>(std::max<std::ptrdiff_t>(0, node.offset_debug())));
}

std::size_t XmlLines::at(std::size_t offset) {
    if (offset < offset_) {
        *this = XmlLines(text_);
    }
    offset = std::min(offset, text_.size());
    line_ += static_cast<std::size_t>(std::ranges::count(text_.substr(offset_, offset - offset_), '\n'));
    offset_ = offset;
    return line_;
}

}  // namespace patchkeep
