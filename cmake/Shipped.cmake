# MUSTER_SHIPPED_SETS names the folders of instances/ that hold instances, which the installation and the wheel ship.
block(PROPAGATE MUSTER_SHIPPED_SETS)
    set(folder ${PROJECT_SOURCE_DIR}/instances)
    file(GLOB MUSTER_SHIPPED_SETS CONFIGURE_DEPENDS RELATIVE ${folder}
         ${folder}/*/*.json ${folder}/*/*.xlsx ${folder}/*/*.mps ${folder}/*/*.mps.gz ${folder}/*/*/*.csv)
    list(TRANSFORM MUSTER_SHIPPED_SETS REPLACE "/.*" "")
    list(REMOVE_DUPLICATES MUSTER_SHIPPED_SETS)
endblock()
