#pragma once

#include <nlohmann/json_fwd.hpp>

#include "core/patch/table.h"

namespace patchkeep {

// The label lists of one table, each built once.
class TableLabels {
public:
    // `sources` are the firmware lists to use, the table's own first.
    TableLabels(const nlohmann::json& document, const Strings& sources) : document_(document), sources_(sources) {}

    std::shared_ptr<const LabelList> list(const std::string& name);
    // Completes the lists that name modifier targets, once the table has all its blocks.
    void addTargets(const Table& table);

private:
    const nlohmann::json& document_;
    const Strings& sources_;
    std::map<std::string, std::shared_ptr<LabelList>> lists_;
};

// "lfo1_pre_delay" gives "LFO 1 Pre Delay".
std::string labelFromKey(std::string_view key);

}  // namespace patchkeep
