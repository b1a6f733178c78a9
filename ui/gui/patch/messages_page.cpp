#include "ui/gui/patch/messages_page.h"

#include <wx/sizer.h>

#include "core/devices/conversation.h"
#include "ui/gui/controls/text_table.h"

namespace patchkeep {

MessagesPage::MessagesPage(wxWindow* parent) : wxPanel(parent) {
    table_ = new TextTable(this, "Messages", {{"No.", 1}, {"Message", 7}, {"Bytes", 2}});
    hex_ = new TextTable(this, "Hex", {{"Offset", 2}, {"Hex", 6}, {"Text", 3}});
    hex_->SetFont(wxFontInfo(GetFont().GetFractionalPointSize()).Family(wxFONTFAMILY_TELETYPE));
    SetSizer(new wxBoxSizer(wxVERTICAL));
    GetSizer()->Add(table_, wxSizerFlags(2).Expand().Border());
    GetSizer()->Add(hex_, wxSizerFlags(3).Expand().Border(wxALL & ~wxTOP));
    table_->Bind(wxEVT_LIST_ITEM_SELECTED, [this](wxListEvent& event) { showBytes(event.GetIndex()); });
}

void MessagesPage::showDump(ByteView dump) {
    messages_.clear();
    std::vector<TextRow> rows;
    Conversation conversation([&](const Utterance& utterance) {
        messages_.push_back(toBytes(utterance.bytes));
        rows.push_back({{withCommas(messages_.size()), utterance.said.text, withCommas(utterance.bytes.size())}});
    });
    conversation.feed({dump});
    conversation.finish();
    hex_->setRows({});
    table_->setRows(std::move(rows));
    table_->selectRow(0);
}

void MessagesPage::showBytes(std::size_t index) {
    constexpr std::size_t perLine = 8;
    const ByteView message = messages_.at(index);
    std::vector<TextRow> rows;
    for (std::size_t offset = 0; offset < message.size(); offset += perLine) {
        const ByteView line = message.subspan(offset, std::min(perLine, message.size() - offset));
        std::string text(asText(line));
        std::ranges::replace_if(text, [](char letter) { return letter < ' ' || letter > '~'; }, '.');
        rows.push_back({{fmt::format("{:04X}", offset), toHex(line, " "), text}});
    }
    hex_->setRows(std::move(rows));
}

}  // namespace patchkeep
