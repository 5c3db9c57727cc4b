muster_layer(bench USES cli LINKS nlohmann_json::nlohmann_json)
