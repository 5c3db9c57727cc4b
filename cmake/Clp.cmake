# lp/clp derives from CLP's simplex and pricing classes, and uses their protected members. Another version may compile
# and still mean something else by them.
pkg_check_modules(Clp REQUIRED IMPORTED_TARGET clp)
block()
    set(oldest 1.17.6)
    set(newest_tried 1.17.10)
    set(fact "Muster uses the internals of CLP ${oldest} to ${newest_tried}, and\n  this is CLP ${Clp_VERSION}.\n")
    if((Clp_VERSION VERSION_LESS oldest OR Clp_VERSION VERSION_GREATER_EQUAL 1.18) AND NOT MUSTER_ANY_CLP)
        message(FATAL_ERROR "${fact}To try it all the same, add -DMUSTER_ANY_CLP=ON and run the tests.")
    elseif(Clp_VERSION VERSION_LESS oldest OR Clp_VERSION VERSION_GREATER newest_tried)
        message(WARNING "${fact}Run the tests before you rely on this build.")
    endif()
endblock()
