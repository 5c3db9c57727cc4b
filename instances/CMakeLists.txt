muster_layer(instances USES support LINKS nlohmann_json::nlohmann_json PkgConfig::Workbook)
