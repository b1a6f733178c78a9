#pragma once

#include <wx/listctrl.h>

#include <unordered_map>

#include "storage/search.h"
#include "ui/gui/workspace.h"

namespace patchkeep {

// Holds only ids, and reads the rows that are on screen.
class PatchTable : public wxListCtrl {
public:
    PatchTable(wxWindow* parent, Workspace& workspace);

    // What was selected stays selected, if it is still there.
    void setPatches(PatchIds ids);
    const PatchIds& patches() const { return ids_; }
    SortOrder order() const { return order_; }
    void sortBy(int column);
    static std::string_view headingOf(int column);

    PatchIds selection() const;
    // The selected patch that has the cursor, else the first selected.
    std::optional<PatchId> current() const;
    // False if it is not listed.
    bool selectOnly(PatchId id);
    void selectAll();
    void saveLayout();

    std::function<void()> onSort;

private:
    wxString OnGetItemText(long row, long column) const override;
    void showOrder();
    void fitColumns();
    void clearSelection();
    void select(const PatchIds& ids, PatchId cursor);

    Workspace& workspace_;
    PatchIds ids_;
    SortOrder order_;
    // The user has dragged a column, so they no longer follow the window.
    bool hasOwnWidths_ = false;
    mutable std::unordered_map<PatchId, std::vector<wxString>> cells_;
    Subscription subscription_;
};

}  // namespace patchkeep
