#pragma once

#include <wx/treectrl.h>

#include "ui/actions/library.h"
#include "ui/gui/workspace.h"

namespace patchkeep {

// The library's shelves as a tree, with their counts.
class Sidebar : public wxTreeCtrl {
public:
    using Key = std::pair<Shelf::Type, std::string>;

    Sidebar(wxWindow* parent, Workspace& workspace);

    // Marks the shelf, now or when it appears, without calling onChoose.
    void mark(const Key& key);
    // Null for no item.
    const Shelf* shelfAt(const wxTreeItemId& item) const;
    wxTreeItemId itemOf(const Key& key) const;
    bool isCounting() const { return counter_->isBusy(); }

    // Also with the first shelf, when the chosen one has gone.
    std::function<void(const Shelf&)> onChoose;
    // The catalog has no patch, even in the trash, and no bank.
    std::function<void(bool isEmpty)> onCounted;
    std::function<void(const Shelf&, const PatchIds&)> onDrop;

private:
    void recount();
    void rebuild(std::vector<Shelf> shelves);
    void addShelves(const wxTreeItemId& parent, const std::vector<Shelf>& shelves);
    void relabel(const std::vector<Shelf>& shelves, int level = 0);
    void markDropTarget(std::optional<wxPoint> point);

    Workspace& workspace_;
    std::vector<Shelf> shelves_;
    std::map<Key, wxTreeItemId> items_;
    std::map<void*, const Shelf*> shelvesByItem_;
    Key chosen_{Shelf::Type::All, ""};
    wxTreeItemId dropTarget_;
    bool isQuiet_ = false;
    bool isStale_ = false;
    std::unique_ptr<Worker> counter_;
    Subscription subscription_;
};

}  // namespace patchkeep
