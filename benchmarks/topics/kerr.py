"""The mode sums of Kerr orbits."""
from harness import Job, Table

PEERS = {
    "kerr_flux": "the fluxes, 12 digits",
    "kerr_redshift": "7 digits, from the product of amplitudes",
    "inclined_flux": "the fluxes, 5 digits",
    "inclined_redshift": "7 digits, from the product of amplitudes",
}
EQUATORIAL, INCLINED = "-a 0.9 -p 6 -e 0.3", "-a 0.9 -p 6 -e 0.3 -x 0.5"

TABLES = [
    Table("Equatorial Kerr orbits", [
        Job(f"flux {EQUATORIAL} --digits 12", baseline=False, peer="kerr_flux"),
        Job(f"redshift {EQUATORIAL} --digits 8", baseline=False, peer="kerr_redshift"),
        Job(f"redshift {EQUATORIAL} --digits 14", baseline=False, long=True),
        Job("flux -a 0.9 -p 20 -e 0.95 --digits 8", baseline=False, long=True),
        Job(f"modes {EQUATORIAL} --lmax 10 --nmax 30 --format csv", baseline=False),
        Job(f"modes {EQUATORIAL} --lmax 10 --nmax 30", baseline=False),
        Job(f"mode {EQUATORIAL} -l 2 -m 2 -n 1 --digits 30", baseline=False),
    ], PEERS),
    Table("Inclined Kerr orbits", [
        Job(f"flux {INCLINED} --digits 7", baseline=False, peer="inclined_flux"),
        Job("redshift -a 0.5 -p 12.5 -e 0.1 -x 0.8 --digits 8", baseline=False,
            peer="inclined_redshift"),
        Job(f"redshift {INCLINED} --digits 10", baseline=False, long=True),
        Job("flux -a 0.9 -p 8 -e 0 -x 0.3 --digits 12", baseline=False),
    ], PEERS),
]
