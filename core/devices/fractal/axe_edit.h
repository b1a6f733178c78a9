#pragma once

#include "core/devices/registry.h"

// What the readers and the writers of Axe-Edit's files share.
namespace patchkeep::axe_edit {

// An element of an axeml or a profile, with all that it holds but comments.
struct Element {
    // Empty for text between elements.
    std::string name;
    std::vector<std::pair<std::string, std::string>> attributes;
    std::vector<Element> children;
    std::string text;
    // In its XML file; 0 if it came from none.
    std::size_t line = 0;

    // Names match in any case, as in the editor's own files.
    bool is(std::string_view other) const { return equalsIgnoringCase(name, other); }
    const std::string* find(std::string_view attribute) const;
    // Without the white space around it; empty if there is none.
    std::string get(std::string_view attribute) const;
    // Nothing if it is absent or empty. Throws an Error that names the place if it is no such number.
    std::optional<double> number(std::string_view attribute) const;
    std::optional<int> integer(std::string_view attribute) const;
    int requiredInteger(std::string_view attribute) const;
    // At any depth, in order.
    std::vector<const Element*> all(std::string_view elementName) const;
    // "line 12: <Amp>"
    std::string place() const;
};

enum class ListFormat { Axeml, Profile };
inline constexpr EnumNames<ListFormat, 2> listFormatNames{"format", {"axeml", "profile"}};
ListFormat formatOf(const Element& root);

// The JSON form.

constexpr std::string_view jsonFormatName = "patchkeep-definitions";
constexpr int jsonVersion = 1;
// No XML name starts with "#". The first holds an element's name, and the last those children that have no member.
constexpr std::string_view nameMember = "#element";
constexpr std::string_view textMember = "#text";
constexpr std::string_view restMember = "#rest";
// The attributes item0, item1... as one array.
constexpr std::string_view itemsMember = "items";

// Which member holds which children.
struct JsonShape {
    // Empty for the root, whatever its name.
    std::string_view parent;
    std::string_view member;
    // Where the array stands for one element around the children, its name.
    std::string_view wrapper;
    std::string_view child;
    // One object, and no array.
    bool isSingle = false;
};
std::span<const JsonShape> jsonShapes();

// The editor's names and numbers.

struct EffectType {
    std::string_view name;
    int typeId;
    // Of its first block.
    int code;
};
std::span<const EffectType> effectTypes();
// By name, in any case. Null if there is none.
const EffectType* effectTypeNamed(std::string_view name);

// A list's `model` is the unit's SysEx model byte.
std::optional<DeviceChoice> deviceOfModel(int model);
// Throws an Error for a device that Axe-Edit does not know.
int modelOf(const DeviceChoice& choice);
bool isAxeFx(const Device& device);

// `firmware` is a version ("9.02"), "quantum" or a table's name. Throws a UsageError for anything else.
const Table& tableOfFirmware(const Device& device, std::string_view firmware);
// The first major version that has this table. Quantum counts from 1 again, so 1 tells nothing.
int majorVersionOf(const Table& table);
// The values in a record of this block, without its Y half; 0 if the table does not say.
int usualCellCount(const BlockSpec& spec, const std::string& variant = "");

}  // namespace patchkeep::axe_edit
