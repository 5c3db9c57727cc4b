
#include "muster/heuristics/neighbourhoods/neighbourhood.hpp"

namespace muster::lns {

/// Takes out convoys that a shared service would bring nearer to their destination, in the hope that they join it.
bool fill_service(Editor& editor, int size) {
    const ServiceId service = editor.any_shared_service();
    if (service == ServiceId()) return false;
    editor.take_out_users(editor.board()[service].segment, editor.window_of(service), size, service);
    return editor.put_back();
}

}  // namespace muster::lns
