#pragma once

#include <wx/panel.h>

#include "ui/actions/library.h"

class wxSearchCtrl;
class wxStaticText;

namespace patchkeep {

// The search field, over a line that offers completions or says what is wrong. It never covers the results.
class SearchBox : public wxPanel {
public:
    explicit SearchBox(wxWindow* parent);

    std::string text() const;
    // Does not call onText.
    void setText(std::string_view text);
    void setScopeLabel(std::string_view label);
    void focus();
    // For a letter that was typed elsewhere.
    void type(wchar_t letter);

    // For the text as it is now.
    void showAdvice(Completions completions, std::string_view mistake);

    std::function<void()> onText;
    // Down or Enter was pressed.
    std::function<void()> onLeave;

private:
    void onKey(wxKeyEvent& event);
    void complete(std::size_t index);
    void offerAll();

    wxSearchCtrl* field_;
    wxStaticText* advice_;
    Completions completions_;
    std::string completedText_;
};

}  // namespace patchkeep
