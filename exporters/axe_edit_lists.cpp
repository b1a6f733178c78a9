#include "exporters/axe_edit_lists.h"

#include <nlohmann/json.hpp>
#include <pugixml.hpp>
#include <set>
#include <sstream>

#include "core/base/document.h"
#include "exporters/vendor_format.h"

namespace patchkeep::axe_edit {
namespace {

using nlohmann::ordered_json;

void appendElement(pugi::xml_node parent, const Element& element) {
    if (element.name.empty()) {
        parent.append_child(pugi::node_pcdata).set_value(element.text.c_str());
        return;
    }
    pugi::xml_node node = parent.append_child(element.name.c_str());
    for (const auto& [name, value] : element.attributes) {
        node.append_attribute(name.c_str()).set_value(value.c_str());
    }
    for (const Element& child : element.children) {
        appendElement(node, child);
    }
}

// A number or a boolean only where it is written back as the same text.
ordered_json typedValue(const std::string& name, const std::string& text) {
    static const std::set<std::string, std::less<>> alwaysText{"name",      "type",   "unit",       "note",
                                                               "minval",    "maxval", "subtype",    "zeroval",
                                                               "paramtype", "layout", "effecttype", "parametername"};
    if (!alwaysText.contains(lowerAscii(name)) && (text == "true" || text == "false" || parseNumber(text))) {
        ordered_json value = ordered_json::parse(text, nullptr, false);
        if (!value.is_discarded() && value.dump() == text) {
            return value;
        }
    }
    return text;
}

void addAttributes(ordered_json& object, const Element& element) {
    const bool mayList = element.find(itemsMember) == nullptr;
    std::size_t items = 0;
    bool inRun = false;
    for (const auto& [name, value] : element.attributes) {
        inRun = mayList && (items == 0 || inRun) && name == fmt::format("item{}", items);
        if (inRun) {
            object[std::string(itemsMember)].push_back(value);
            ++items;
        } else {
            object[name] = typedValue(name, value);
        }
    }
}

bool fitsShape(const Element& child, const JsonShape& shape) {
    if (shape.wrapper.empty()) {
        return child.name == shape.child;
    }
    return child.name == shape.wrapper && child.attributes.empty() &&
           std::ranges::all_of(child.children, [&](const Element& each) { return each.name == shape.child; });
}

// Members keep the order of the children. From the first child that no new member can hold, all go to the last one.
ordered_json elementJson(const Element& element, bool isNamed, int depth, bool isRoot = false) {
    if (depth >= deepestNesting) {
        fail("{} is nested too deep for JSON, which may nest {} deep", element.place(), deepestNesting);
    }
    ordered_json object = ordered_json::object();
    if (element.name.empty()) {
        object[std::string(textMember)] = element.text;
        return object;
    }
    if (isNamed) {
        object[std::string(nameMember)] = element.name;
    }
    addAttributes(object, element);
    const auto shapes = jsonShapes();
    auto previous = shapes.end();
    bool inRest = false;
    for (const Element& child : element.children) {
        const auto shape = std::ranges::find_if(shapes, [&](const JsonShape& each) {
            return each.parent == (isRoot ? "" : element.name) && fitsShape(child, each);
        });
        inRest = inRest || shape == shapes.end() ||
                 (object.contains(std::string(shape->member)) &&
                  (shape != previous || shape->isSingle || !shape->wrapper.empty()));
        previous = shape;
        if (inRest) {
            object[std::string(restMember)].push_back(elementJson(child, true, depth + 2));
            continue;
        }
        ordered_json& member = object[std::string(shape->member)];
        if (shape->isSingle) {
            member = elementJson(child, false, depth + 1);
        } else if (shape->wrapper.empty()) {
            member.push_back(elementJson(child, false, depth + 2));
        } else {
            member = ordered_json::array();
            for (const Element& each : child.children) {
                member.push_back(elementJson(each, false, depth + 2));
            }
        }
    }
    return object;
}

// An element without children takes one line, so that one change is one line in a text diff.
void appendJson(std::string& text, const ordered_json& value, const std::string& indent) {
    if (!value.is_structured() || value.empty()) {
        text += value.dump();
        return;
    }
    const bool isFlat = std::none_of(value.begin(), value.end(), [](const ordered_json& each) {
        return each.is_object() || (each.is_array() && !each.empty() && each.front().is_object());
    });
    const std::string inner = indent + "  ";
    text += value.is_object() ? '{' : '[';
    for (auto member = value.begin(); member != value.end(); ++member) {
        text += member == value.begin() ? "" : isFlat ? ", " : ",";
        text += isFlat ? "" : "\n" + inner;
        text += value.is_object() ? ordered_json(member.key()).dump() + ": " : "";
        appendJson(text, member.value(), inner);
    }
    text += isFlat ? "" : "\n" + indent;
    text += value.is_object() ? '}' : ']';
}

}  // namespace

Bytes writeListXml(const Element& root) {
    pugi::xml_document document;
    pugi::xml_node declaration = document.append_child(pugi::node_declaration);
    declaration.append_attribute("version") = "1.0";
    declaration.append_attribute("encoding") = "UTF-8";
    appendElement(document.root(), root);
    std::ostringstream text;
    document.save(text, "\t", pugi::format_default, pugi::encoding_utf8);
    return withWindowsLineEnds(text.str());
}

Bytes writeListJson(const Element& root, const Table& table) {
    const ordered_json all{{"format", jsonFormatName},
                           {"version", jsonVersion},
                           {"kind", listFormatNames(formatOf(root))},
                           {"device", table.device},
                           {"firmware", table.edition.empty() ? ordered_json() : ordered_json(table.editionLabel)},
                           {"document", elementJson(root, true, 2, true)}};
    std::string text;
    appendJson(text, all, "");
    return toBytes(asBytes(text + "\n"));
}

}  // namespace patchkeep::axe_edit
