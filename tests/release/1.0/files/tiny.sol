Optimal - objective value 200.00000000
      3 Y_g_AB_t3_p1                          1                     200
      4 IC_g_A_t0                             1                       0
      6 IC_g_A_t1                             1                       0
     11 IC_g_A_t2                             1                       0
     16 CT_g_box_truck_AB_t3_p1               1                       0
     18 TF_g_truck_AB_t3_p1                   2                       0
     20 drawn_truck                           2                       0
     21 draw_truck_t0                         2                       0
     29 TF_truck_DJ_t1_p1                     2                       0
     39 TE_truck_JA_t2                        2                       0
     49 IV_truck_D_t0                         2                       0
     60 IV_truck_B_t4                         2                       0
