#include "ui/gui/patch/parts.h"

#include <wx/button.h>
#include <wx/clipbrd.h>
#include <wx/dialog.h>
#include <wx/settings.h>
#include <wx/sizer.h>

#include "ui/gui/text.h"

namespace patchkeep {

wxColour blend(const wxColour& first, const wxColour& second, double share) {
    const auto mix = [&](unsigned char from, unsigned char to) { return wxColour::AlphaBlend(to, from, share); };
    return {mix(first.Red(), second.Red()), mix(first.Green(), second.Green()), mix(first.Blue(), second.Blue())};
}

wxColour paperColour() {
    return wxSystemSettings::GetColour(wxSYS_COLOUR_LISTBOX);
}

wxColour inkColour() {
    return wxSystemSettings::GetColour(wxSYS_COLOUR_LISTBOXTEXT);
}

wxColour dimColour() {
    return blend(paperColour(), inkColour(), 0.6);
}

TextTable::TextTable(wxWindow* parent, const wxString& name, std::vector<Column> columns)
    : wxListView(parent, wxID_ANY, wxDefaultPosition, parent->FromDIP(wxSize(120, 70)),
                 wxLC_REPORT | wxLC_VIRTUAL | wxLC_SINGLE_SEL | wxBORDER_THEME, wxDefaultValidator, name),
      columns_(std::move(columns)) {
    for (const Column& column : columns_) {
        AppendColumn(cellText(column.heading));
    }
    Bind(wxEVT_SIZE, [this](wxSizeEvent& event) {
        event.Skip();
        fitColumns();
    });
    Bind(wxEVT_MOTION, [this](wxMouseEvent& event) {
        event.Skip();
        int flags = 0;
        const long row = HitTest(event.GetPosition(), flags);
        const wxString tip = row >= 0 && row < std::ssize(rows_) ? cellText(join(rows_[row].cells, "   ")) : wxString();
        if (tip != GetToolTipText()) {
            SetToolTip(tip);
        }
    });
}

void TextTable::fitColumns() {
    int shares = 0;
    for (const Column& column : columns_) {
        shares += column.share;
    }
    const int width = GetSize().x - wxSystemSettings::GetMetric(wxSYS_VSCROLL_X, this) - FromDIP(6);
    for (int index = 0; index < std::ssize(columns_); ++index) {
        SetColumnWidth(index, std::max(FromDIP(20), width * columns_[index].share / std::max(shares, 1)));
    }
}

void TextTable::setRows(std::vector<TextRow> rows) {
    if (const auto row = selectedRow()) {
        Select(static_cast<long>(*row), false);
    }
    rows_ = std::move(rows);
    SetItemCount(std::ssize(rows_));
    Refresh();
}

void TextTable::setRow(std::size_t index, TextRow row) {
    if (index == rows_.size()) {
        rows_.emplace_back();
        SetItemCount(std::ssize(rows_));
    }
    rows_.at(index) = std::move(row);
    RefreshItem(static_cast<long>(index));
}

void TextTable::setHeading(int column, std::string_view heading) {
    wxListItem item;
    item.SetText(cellText(heading));
    SetColumn(column, item);
}

std::optional<std::size_t> TextTable::selectedRow() const {
    const long row = GetFirstSelected();
    return row >= 0 && row < std::ssize(rows_) ? std::optional<std::size_t>(row) : std::nullopt;
}

void TextTable::selectRow(std::size_t index) {
    if (index < rows_.size()) {
        Focus(static_cast<long>(index));
        Select(static_cast<long>(index));
    }
}

void TextTable::copyToClipboard() const {
    wxString text;
    for (const TextRow& row : rows_) {
        for (const std::string& cell : row.cells) {
            text << cellText(cell) << (&cell == &row.cells.back() ? "\n" : "\t");
        }
    }
    if (const wxClipboardLocker locker; !!locker) {
        wxTheClipboard->SetData(new wxTextDataObject(text));
    }
}

wxString TextTable::OnGetItemText(long row, long column) const {
    const bool isThere = row < std::ssize(rows_) && column < std::ssize(rows_[row].cells);
    return isThere ? cellText(rows_[row].cells[column]) : wxString();
}

wxItemAttr* TextTable::OnGetItemAttr(long row) const {
    const Tint tint = row < std::ssize(rows_) ? rows_[row].tint : Tint::None;
    attribute_ = wxItemAttr();
    if (tint == Tint::Dim) {
        attribute_.SetTextColour(dimColour());
    } else if (tint != Tint::None) {
        const wxColour colour = tint == Tint::Changed ? wxColour(240, 180, 30)
                                : tint == Tint::Good  ? wxColour(60, 180, 90)
                                                      : wxColour(230, 70, 60);
        attribute_.SetBackgroundColour(blend(paperColour(), colour, 0.22));
    }
    return &attribute_;
}

Paragraph::Paragraph(wxWindow* parent, const wxString& name, std::string_view text)
    : wxStaticText(parent, wxID_ANY, "", wxDefaultPosition, wxDefaultSize, wxST_NO_AUTORESIZE, name), text_(text) {
    rewrap();
    Bind(wxEVT_SIZE, [this](wxSizeEvent& event) {
        event.Skip();
        if (GetSize().x != wrappedAt_) {
            CallAfter([this] { setText(text_); });
        }
    });
}

void Paragraph::rewrap() {
    wrappedAt_ = GetSize().x;
    SetLabel(labelText(text_));
    Wrap(std::max(wrappedAt_ - FromDIP(4), FromDIP(200)));
    // GTK's best size is never less than the height that the label has now.
    SetMinSize({FromDIP(40), (GetLabel().Freq('\n') + 1) * GetCharHeight() + FromDIP(2)});
    Show(!text_.empty());
}

void Paragraph::setText(std::string_view text) {
    if (text != text_ || (!text_.empty() && GetSize().x != wrappedAt_)) {
        text_ = std::string(text);
        rewrap();
        GetParent()->Layout();
    }
}

wxStaticText* makeLine(wxWindow* parent, const wxString& name, std::string_view text) {
    auto* line = new wxStaticText(parent, wxID_ANY, labelText(text), wxDefaultPosition, wxDefaultSize,
                                  wxST_ELLIPSIZE_END | wxST_NO_AUTORESIZE, name);
    line->SetMinSize({parent->FromDIP(40), -1});
    return line;
}

wxButton* makeButton(wxWindow* parent, const wxString& label, std::function<void()> action, int id) {
    auto* button = new wxButton(parent, id, label);
    button->SetName(button->GetLabelText());
    button->Bind(wxEVT_BUTTON, [action = std::move(action)](wxCommandEvent&) { action(); });
    return button;
}

void addLabelled(wxSizer& sizer, const wxString& label, const std::function<wxWindow*()>& make, wxWindow* parent) {
    // Screen readers and mnemonics take a label to belong to the control that is made next.
    auto* text = new wxStaticText(parent, wxID_ANY, label + ":");
    wxWindow* control = make();
    control->SetName(wxControl::RemoveMnemonics(label));
    sizer.Add(text, wxSizerFlags().CentreVertical());
    sizer.Add(control, wxSizerFlags().Expand());
}

void finishDialog(wxDialog& dialog, wxSizer* sizer, wxSize size) {
    auto* margin = new wxBoxSizer(wxVERTICAL);
    margin->Add(sizer, wxSizerFlags(1).Expand().Border(wxALL, dialog.FromDIP(12)));
    dialog.SetSizerAndFit(margin);
    size = dialog.FromDIP(size);
    size.DecTo(wxGetClientDisplayRect().GetSize());
    size.IncTo(dialog.GetSize());
    dialog.SetSize(size);
    dialog.CentreOnParent();
}

}  // namespace patchkeep
