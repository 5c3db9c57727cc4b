muster_layer(app USES bench LINKS CLI11::CLI11)
