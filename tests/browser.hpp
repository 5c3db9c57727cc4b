#pragma once

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <optional>
#include <stdexcept>
#include <string>

#include "needs.hpp"

namespace muster::testing {

/// Whether Chromium is on PATH, and under which name.
inline std::optional<std::string> find_browser() {
    for (const std::string name : {"chromium", "chromium-browser", "google-chrome"})
        if (is_on_path(name)) return name;
    return std::nullopt;
}

/// Opens a page in headless Chromium, 1300 pixels wide, runs `script` as the body of an async function once the page
/// has loaded, and returns what it returns as text. Its timers run on a simulated clock. If the page or the script
/// throws, the text starts with "error: ". Returns nothing where there is no browser, of which lacks() has then told.
inline std::optional<std::string> run_in_browser(const std::string& page, const std::string& script) {
    const auto browser = find_browser();
    if (lacks(browser.has_value(), "Chromium", "chromium")) return std::nullopt;
    std::string folder = (std::filesystem::temp_directory_path() / "muster-browser-XXXXXX").string();
    if (mkdtemp(folder.data()) == nullptr) throw std::runtime_error("cannot make " + folder);

    // The answer replaces the page, in hexadecimal so that it passes through HTML unchanged.
    const std::string probe = R"js(<script>
        const faults = [];
        addEventListener("error", event => faults.push(event.message));
        addEventListener("load", async () => {
            let answer;
            try { answer = String(await (async () => {)js" +
                              script + R"js(})()); } catch (fault) { faults.push(fault); }
            if (faults.length > 0) answer = "error: " + faults.join("; ");
            const bytes = [...new TextEncoder().encode(answer)].map(byte => byte.toString(16).padStart(2, "0"));
            document.documentElement.innerHTML = "<output>" + bytes.join("") + "</output>";
        });</script>)js";
    std::ofstream(folder + "/page.html") << std::string(page).insert(page.find("</head>"), probe);
    // Chromium refuses to start as root with its sandbox; everyone else keeps that protection.
    const std::string command =
        "cd '" + folder + "' && timeout 120 " + *browser + (geteuid() == 0 ? " --no-sandbox" : "") +
        " --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
        " --disable-component-update --disable-sync --window-size=1300,900 --user-data-dir=profile"
        " --virtual-time-budget=120000 --dump-dom \"file://$PWD/page.html\" >dom 2>log";
    const int status = std::system(command.c_str());
    const auto text_of = [&](const char* name) {
        std::ifstream file(folder + "/" + name);
        return std::string(std::istreambuf_iterator<char>(file), {});
    };
    const std::string dom = text_of("dom");
    const std::string log = text_of("log");
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);

    const std::string start = "<body><output>";
    const std::size_t found = dom.find(start);
    if (status != 0 || found == std::string::npos) throw std::runtime_error("the browser gave no answer:\n" + log);
    std::string answer;
    for (std::size_t i = found + start.size(); dom.at(i) != '<'; i += 2)
        answer += static_cast<char>(std::stoi(dom.substr(i, 2), nullptr, 16));
    return answer;
}

}  // namespace muster::testing
