#include "ui/gui/welcome.h"

#include <wx/button.h>
#include <wx/panel.h>
#include <wx/sizer.h>
#include <wx/statbmp.h>
#include <wx/stattext.h>

#include "schema/resources.h"
#include "ui/gui/text.h"

namespace patchkeep {

wxBitmapBundle programIcon() {
    return wxBitmapBundle::FromSVG(std::string(resource("ui/gui/patchkeep.svg")).c_str(), {96, 96});
}

wxWindow* makeWelcome(wxWindow* parent) {
    auto* page = new wxPanel(parent);
    auto* title = new wxStaticText(page, wxID_ANY, "Your catalog is empty");
    title->SetFont(page->GetFont().Bold().Scaled(1.6F));

    auto* offers = new wxFlexGridSizer(2, page->FromDIP(wxSize(16, 14)));
    const auto button = [page](int id, const wxString& label) {
        auto* made = new wxButton(page, id, label);
        made->SetName(wxControl::RemoveMnemonics(label));
        return made;
    };
    const auto offer = [&](wxSizer* buttons, const wxString& text) {
        offers->Add(buttons, wxSizerFlags().Expand());
        offers->Add(new wxStaticText(page, wxID_ANY, text), wxSizerFlags().CenterVertical());
    };
    const auto row = [](std::initializer_list<wxWindow*> buttons) {
        auto* sizer = new wxBoxSizer(wxHORIZONTAL);
        for (wxWindow* each : buttons) {
            sizer->Add(each, wxSizerFlags(1).CenterVertical().Border(wxLEFT));
        }
        return sizer;
    };
    offer(row({button(ImportFilesId, toWx("&Import Files…")), button(ImportFolderId, toWx("Import a F&older…"))}),
          "Dumps, editors' files and archives. You can also drop them on this window.\nYour files stay as they are.");
    offer(row({button(BackUpUnitId, toWx("B&ack Up a Unit…"))}),
          "Copies every patch from a unit on USB or MIDI.\nNothing stored on the unit changes.");
    offer(row({button(ImportExamplesId, "&Try the Examples")}), "A few patches to look around with.");

    auto* column = new wxBoxSizer(wxVERTICAL);
    column->AddStretchSpacer(2);
    column->Add(new wxStaticBitmap(page, wxID_ANY, programIcon()), wxSizerFlags().Center());
    column->Add(title, wxSizerFlags().Center().TripleBorder());
    column->Add(offers, wxSizerFlags().Center().DoubleBorder());
    column->AddStretchSpacer(3);
    page->SetSizer(column);
    return page;
}

}  // namespace patchkeep
