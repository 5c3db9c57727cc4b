* format muster-mps/1, fleet limited, sharing instance, vehicles fractional
NAME tiny.dpm FREE
ROWS
 N cost
 E pool_truck
 E pool_hired
 E vehicles_hired_A_t0
 E vehicles_hired_B_t1
 E vehicles_truck_A_t1
 E vehicles_truck_B_t2
 E vehicles_hired_A_t1
 E vehicles_hired_B_t2
 E vehicles_truck_A_t2
 E vehicles_truck_B_t3
 E vehicles_hired_A_t2
 E vehicles_hired_B_t3
 E vehicles_truck_A_t3
 E vehicles_truck_B_t4
 E vehicles_hired_A_t3
 E vehicles_hired_B_t4
 E vehicles_truck_D_t0
 E vehicles_truck_D_t1
 E vehicles_truck_D_t2
 E vehicles_truck_D_t3
 E vehicles_truck_D_t4
 E vehicles_truck_J_t0
 E vehicles_truck_J_t1
 E vehicles_truck_J_t2
 E vehicles_truck_J_t3
 E vehicles_truck_J_t4
 E vehicles_truck_A_t4
 E vehicles_hired_A_t4
 L node_truck_B_t2
 L node_truck_B_t3
 L node_truck_B_t4
 L weight_g_hired_AB_t0_p1
 L weight_g_truck_AB_t1_p1
 L weight_g_hired_AB_t1_p1
 L weight_g_truck_AB_t2_p1
 L weight_g_hired_AB_t2_p1
 L weight_g_truck_AB_t3_p1
 L weight_g_hired_AB_t3_p1
 E convoy_g_A_t0
 E convoy_g_A_t1
 E convoy_g_A_t2
 E convoy_g_A_t3
 E unity_g_box_AB_t1_p1
 E unity_g_box_AB_t2_p1
 E unity_g_box_AB_t3_p1
COLUMNS
 first 'MARKER' 'INTORG'
 Y_g_AB_t0_p1 weight_g_hired_AB_t0_p1 2.0000000000004547
 Y_g_AB_t0_p1 convoy_g_A_t0 1
 Y_g_AB_t1_p1 convoy_g_A_t1 1
 Y_g_AB_t1_p1 unity_g_box_AB_t1_p1 -1
 Y_g_AB_t2_p1 convoy_g_A_t2 1
 Y_g_AB_t2_p1 unity_g_box_AB_t2_p1 -1
 Y_g_AB_t3_p1 convoy_g_A_t3 1
 Y_g_AB_t3_p1 unity_g_box_AB_t3_p1 -1
 last 'MARKER' 'INTEND'
 IC_g_A_t0 convoy_g_A_t0 1
 IC_g_A_t0 convoy_g_A_t1 -1
 TF_g_hired_AB_t0_p1 vehicles_hired_A_t0 -1
 TF_g_hired_AB_t0_p1 vehicles_hired_B_t1 1
 TF_g_hired_AB_t0_p1 weight_g_hired_AB_t0_p1 -1
 IC_g_A_t1 convoy_g_A_t1 1
 IC_g_A_t1 convoy_g_A_t2 -1
 CT_g_box_truck_AB_t1_p1 weight_g_truck_AB_t1_p1 2.0000000000004547
 CT_g_box_truck_AB_t1_p1 unity_g_box_AB_t1_p1 1
 CT_g_box_hired_AB_t1_p1 weight_g_hired_AB_t1_p1 2.0000000000004547
 CT_g_box_hired_AB_t1_p1 unity_g_box_AB_t1_p1 1
 TF_g_truck_AB_t1_p1 vehicles_truck_A_t1 -1
 TF_g_truck_AB_t1_p1 vehicles_truck_B_t2 1
 TF_g_truck_AB_t1_p1 node_truck_B_t2 1
 TF_g_truck_AB_t1_p1 weight_g_truck_AB_t1_p1 -1
 TF_g_hired_AB_t1_p1 vehicles_hired_A_t1 -1
 TF_g_hired_AB_t1_p1 vehicles_hired_B_t2 1
 TF_g_hired_AB_t1_p1 weight_g_hired_AB_t1_p1 -1
 IC_g_A_t2 convoy_g_A_t2 1
 IC_g_A_t2 convoy_g_A_t3 -1
 CT_g_box_truck_AB_t2_p1 weight_g_truck_AB_t2_p1 2.0000000000004547
 CT_g_box_truck_AB_t2_p1 unity_g_box_AB_t2_p1 1
 CT_g_box_hired_AB_t2_p1 weight_g_hired_AB_t2_p1 2.0000000000004547
 CT_g_box_hired_AB_t2_p1 unity_g_box_AB_t2_p1 1
 TF_g_truck_AB_t2_p1 vehicles_truck_A_t2 -1
 TF_g_truck_AB_t2_p1 vehicles_truck_B_t3 1
 TF_g_truck_AB_t2_p1 node_truck_B_t3 1
 TF_g_truck_AB_t2_p1 weight_g_truck_AB_t2_p1 -1
 TF_g_hired_AB_t2_p1 vehicles_hired_A_t2 -1
 TF_g_hired_AB_t2_p1 vehicles_hired_B_t3 1
 TF_g_hired_AB_t2_p1 weight_g_hired_AB_t2_p1 -1
 CT_g_box_truck_AB_t3_p1 weight_g_truck_AB_t3_p1 2.0000000000004547
 CT_g_box_truck_AB_t3_p1 unity_g_box_AB_t3_p1 1
 CT_g_box_hired_AB_t3_p1 weight_g_hired_AB_t3_p1 2.0000000000004547
 CT_g_box_hired_AB_t3_p1 unity_g_box_AB_t3_p1 1
 TF_g_truck_AB_t3_p1 vehicles_truck_A_t3 -1
 TF_g_truck_AB_t3_p1 vehicles_truck_B_t4 1
 TF_g_truck_AB_t3_p1 node_truck_B_t4 1
 TF_g_truck_AB_t3_p1 weight_g_truck_AB_t3_p1 -1
 TF_g_hired_AB_t3_p1 vehicles_hired_A_t3 -1
 TF_g_hired_AB_t3_p1 vehicles_hired_B_t4 1
 TF_g_hired_AB_t3_p1 weight_g_hired_AB_t3_p1 -1
 drawn_truck cost 100
 drawn_truck pool_truck -1
 draw_truck_t0 pool_truck 1
 draw_truck_t0 vehicles_truck_D_t0 1
 draw_truck_t1 pool_truck 1
 draw_truck_t1 vehicles_truck_D_t1 1
 draw_truck_t2 pool_truck 1
 draw_truck_t2 vehicles_truck_D_t2 1
 draw_truck_t3 pool_truck 1
 draw_truck_t3 vehicles_truck_D_t3 1
 draw_truck_t4 pool_truck 1
 draw_truck_t4 vehicles_truck_D_t4 1
 TE_truck_DJ_t0 vehicles_truck_D_t0 -1
 TE_truck_DJ_t0 vehicles_truck_J_t0 1
 TF_truck_DJ_t0_p1 vehicles_truck_D_t0 -1
 TF_truck_DJ_t0_p1 vehicles_truck_J_t1 1
 TE_truck_DJ_t1 vehicles_truck_D_t1 -1
 TE_truck_DJ_t1 vehicles_truck_J_t1 1
 TF_truck_DJ_t1_p1 vehicles_truck_D_t1 -1
 TF_truck_DJ_t1_p1 vehicles_truck_J_t2 1
 TE_truck_DJ_t2 vehicles_truck_D_t2 -1
 TE_truck_DJ_t2 vehicles_truck_J_t2 1
 TF_truck_DJ_t2_p1 vehicles_truck_D_t2 -1
 TF_truck_DJ_t2_p1 vehicles_truck_J_t3 1
 TE_truck_DJ_t3 vehicles_truck_D_t3 -1
 TE_truck_DJ_t3 vehicles_truck_J_t3 1
 TF_truck_DJ_t3_p1 vehicles_truck_D_t3 -1
 TF_truck_DJ_t3_p1 vehicles_truck_J_t4 1
 TE_truck_DJ_t4 vehicles_truck_D_t4 -1
 TE_truck_DJ_t4 vehicles_truck_J_t4 1
 TE_truck_JA_t0 vehicles_truck_A_t1 1
 TE_truck_JA_t0 vehicles_truck_J_t0 -1
 TF_truck_JA_t0_p1 vehicles_truck_A_t1 1
 TF_truck_JA_t0_p1 vehicles_truck_J_t0 -1
 TE_truck_JA_t1 vehicles_truck_A_t2 1
 TE_truck_JA_t1 vehicles_truck_J_t1 -1
 TF_truck_JA_t1_p1 vehicles_truck_A_t2 1
 TF_truck_JA_t1_p1 vehicles_truck_J_t1 -1
 TE_truck_JA_t2 vehicles_truck_A_t3 1
 TE_truck_JA_t2 vehicles_truck_J_t2 -1
 TF_truck_JA_t2_p1 vehicles_truck_A_t3 1
 TF_truck_JA_t2_p1 vehicles_truck_J_t2 -1
 TE_truck_JA_t3 vehicles_truck_J_t3 -1
 TE_truck_JA_t3 vehicles_truck_A_t4 1
 TF_truck_JA_t3_p1 vehicles_truck_J_t3 -1
 TF_truck_JA_t3_p1 vehicles_truck_A_t4 1
 TE_truck_AB_t1 vehicles_truck_A_t1 -1
 TE_truck_AB_t1 vehicles_truck_B_t2 1
 TE_truck_AB_t1 node_truck_B_t2 1
 TF_truck_AB_t1_p1 vehicles_truck_A_t1 -1
 TF_truck_AB_t1_p1 vehicles_truck_B_t2 1
 TF_truck_AB_t1_p1 node_truck_B_t2 1
 TE_truck_AB_t2 vehicles_truck_A_t2 -1
 TE_truck_AB_t2 vehicles_truck_B_t3 1
 TE_truck_AB_t2 node_truck_B_t3 1
 TF_truck_AB_t2_p1 vehicles_truck_A_t2 -1
 TF_truck_AB_t2_p1 vehicles_truck_B_t3 1
 TF_truck_AB_t2_p1 node_truck_B_t3 1
 TE_truck_AB_t3 vehicles_truck_A_t3 -1
 TE_truck_AB_t3 vehicles_truck_B_t4 1
 TE_truck_AB_t3 node_truck_B_t4 1
 TF_truck_AB_t3_p1 vehicles_truck_A_t3 -1
 TF_truck_AB_t3_p1 vehicles_truck_B_t4 1
 TF_truck_AB_t3_p1 node_truck_B_t4 1
 IV_truck_D_t0 vehicles_truck_D_t0 -1
 IV_truck_D_t0 vehicles_truck_D_t1 1
 IV_truck_D_t1 vehicles_truck_D_t1 -1
 IV_truck_D_t1 vehicles_truck_D_t2 1
 IV_truck_D_t2 vehicles_truck_D_t2 -1
 IV_truck_D_t2 vehicles_truck_D_t3 1
 IV_truck_D_t3 vehicles_truck_D_t3 -1
 IV_truck_D_t3 vehicles_truck_D_t4 1
 IV_truck_D_t4 vehicles_truck_D_t4 -1
 IV_truck_A_t1 vehicles_truck_A_t1 -1
 IV_truck_A_t1 vehicles_truck_A_t2 1
 IV_truck_A_t2 vehicles_truck_A_t2 -1
 IV_truck_A_t2 vehicles_truck_A_t3 1
 IV_truck_A_t3 vehicles_truck_A_t3 -1
 IV_truck_A_t3 vehicles_truck_A_t4 1
 IV_truck_A_t4 vehicles_truck_A_t4 -1
 IV_truck_B_t2 vehicles_truck_B_t2 -1
 IV_truck_B_t2 vehicles_truck_B_t3 1
 IV_truck_B_t2 node_truck_B_t2 1
 IV_truck_B_t3 vehicles_truck_B_t3 -1
 IV_truck_B_t3 vehicles_truck_B_t4 1
 IV_truck_B_t3 node_truck_B_t3 1
 IV_truck_B_t4 vehicles_truck_B_t4 -1
 IV_truck_B_t4 node_truck_B_t4 1
 drawn_hired cost 1000
 drawn_hired pool_hired -1
 draw_hired_t0 pool_hired 1
 draw_hired_t0 vehicles_hired_A_t0 1
 draw_hired_t1 pool_hired 1
 draw_hired_t1 vehicles_hired_A_t1 1
 draw_hired_t2 pool_hired 1
 draw_hired_t2 vehicles_hired_A_t2 1
 draw_hired_t3 pool_hired 1
 draw_hired_t3 vehicles_hired_A_t3 1
 draw_hired_t4 pool_hired 1
 draw_hired_t4 vehicles_hired_A_t4 1
 TE_hired_AB_t0 vehicles_hired_A_t0 -1
 TE_hired_AB_t0 vehicles_hired_B_t1 1
 TF_hired_AB_t0_p1 vehicles_hired_A_t0 -1
 TF_hired_AB_t0_p1 vehicles_hired_B_t1 1
 TE_hired_AB_t1 vehicles_hired_A_t1 -1
 TE_hired_AB_t1 vehicles_hired_B_t2 1
 TF_hired_AB_t1_p1 vehicles_hired_A_t1 -1
 TF_hired_AB_t1_p1 vehicles_hired_B_t2 1
 TE_hired_AB_t2 vehicles_hired_A_t2 -1
 TE_hired_AB_t2 vehicles_hired_B_t3 1
 TF_hired_AB_t2_p1 vehicles_hired_A_t2 -1
 TF_hired_AB_t2_p1 vehicles_hired_B_t3 1
 TE_hired_AB_t3 vehicles_hired_A_t3 -1
 TE_hired_AB_t3 vehicles_hired_B_t4 1
 TF_hired_AB_t3_p1 vehicles_hired_A_t3 -1
 TF_hired_AB_t3_p1 vehicles_hired_B_t4 1
 IV_hired_A_t0 vehicles_hired_A_t0 -1
 IV_hired_A_t0 vehicles_hired_A_t1 1
 IV_hired_A_t1 vehicles_hired_A_t1 -1
 IV_hired_A_t1 vehicles_hired_A_t2 1
 IV_hired_A_t2 vehicles_hired_A_t2 -1
 IV_hired_A_t2 vehicles_hired_A_t3 1
 IV_hired_A_t3 vehicles_hired_A_t3 -1
 IV_hired_A_t3 vehicles_hired_A_t4 1
 IV_hired_A_t4 vehicles_hired_A_t4 -1
 IV_hired_B_t1 vehicles_hired_B_t1 -1
 IV_hired_B_t1 vehicles_hired_B_t2 1
 IV_hired_B_t2 vehicles_hired_B_t2 -1
 IV_hired_B_t2 vehicles_hired_B_t3 1
 IV_hired_B_t3 vehicles_hired_B_t3 -1
 IV_hired_B_t3 vehicles_hired_B_t4 1
 IV_hired_B_t4 vehicles_hired_B_t4 -1
RHS
 rhs node_truck_B_t2 4
 rhs node_truck_B_t3 4
 rhs node_truck_B_t4 4
 rhs convoy_g_A_t0 1
BOUNDS
 UP bound IC_g_A_t0 1
 UP bound Y_g_AB_t0_p1 1
 UP bound IC_g_A_t1 1
 UP bound Y_g_AB_t1_p1 1
 UP bound CT_g_box_truck_AB_t1_p1 1
 UP bound CT_g_box_hired_AB_t1_p1 1
 UP bound IC_g_A_t2 1
 UP bound Y_g_AB_t2_p1 1
 UP bound CT_g_box_truck_AB_t2_p1 1
 UP bound CT_g_box_hired_AB_t2_p1 1
 UP bound Y_g_AB_t3_p1 1
 UP bound CT_g_box_truck_AB_t3_p1 1
 UP bound CT_g_box_hired_AB_t3_p1 1
ENDATA
