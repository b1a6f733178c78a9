#pragma once

#include <wx/splitter.h>

namespace patchkeep {

// Two panes side by side, of which one keeps the width that the user gave it, also from one run to the next.
class SideSplit : public wxSplitterWindow {
public:
    // `kept` is wxLEFT or wxRIGHT. `setting` is where its width is remembered, in DIP.
    SideSplit(wxWindow* parent, wxDirection kept, const wxString& setting, int usualWidth);

    void split(wxWindow* left, wxWindow* right);

private:
    // Turns the kept pane's width into the sash's position, and back.
    int mirrored(int length) const;
    int wantedPosition() const;

    wxDirection kept_;
    wxString setting_;
    int usualWidth_;
};

}  // namespace patchkeep
