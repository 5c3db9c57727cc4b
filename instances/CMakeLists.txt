muster_layer(instances COLD USES support LINKS nlohmann_json::nlohmann_json PkgConfig::Workbook)
