"""Seeds for a single beam's depths."""

from sonar_files import nmea


def seeds(scratch):
    fixes = [f"GPRMC,10000{second},A,6000.00{second},N,00900.0,E,4,0,160624,," for second in range(3)]
    depths = ["SDDPT,4.1,0.3", "SDDBT,13.5,f,4.1,M,2.2,F", "SDDPT,,"]
    return {
        "nmea_sounder": [b"\r\n".join(nmea(text) for fix in fixes for text in [fix, *depths])],
        "sounder_log": [
            b"lat,lon,depth (ft)\n60,9,12\n60.0001,9,13\n",
            b"time;lat;lon;depth\n1718704800;60,1;9;4,5\n",
        ],
    }
