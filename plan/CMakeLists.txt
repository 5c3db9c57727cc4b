muster_layer(plan USES instances LINKS nlohmann_json::nlohmann_json)
