muster_layer(instances OPTIMISATION -O1 USES support LINKS nlohmann_json::nlohmann_json PkgConfig::Workbook)
