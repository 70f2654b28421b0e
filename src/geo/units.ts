export const M_PER_FOOT = 0.3048;
export const M_PER_MILE = 1609.344;
export const RAD_PER_DEG = Math.PI / 180;
export const ARCSEC_PER_DEG = 3600;
export const MEAN_EARTH_RADIUS_M = 6371008.8;
export const SPEED_OF_LIGHT_M_PER_S = 299792458;
export const M_PER_DEG = MEAN_EARTH_RADIUS_M * RAD_PER_DEG;
