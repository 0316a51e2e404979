namespace SimRecorder.Tests;

internal sealed record HundredFields(
    int Id,
    int F1 = 1, int F2 = 2, int F3 = 3, int F4 = 4, int F5 = 5, int F6 = 6, int F7 = 7, int F8 = 8, int F9 = 9, int F10 = 10,
    int F11 = 11, int F12 = 12, int F13 = 13, int F14 = 14, int F15 = 15, int F16 = 16, int F17 = 17, int F18 = 18, int F19 = 19, int F20 = 20,
    int F21 = 21, int F22 = 22, int F23 = 23, int F24 = 24, int F25 = 25, int F26 = 26, int F27 = 27, int F28 = 28, int F29 = 29, int F30 = 30,
    int F31 = 31, int F32 = 32, int F33 = 33, int F34 = 34, int F35 = 35, int F36 = 36, int F37 = 37, int F38 = 38, int F39 = 39, int F40 = 40,
    int F41 = 41, int F42 = 42, int F43 = 43, int F44 = 44, int F45 = 45, int F46 = 46, int F47 = 47, int F48 = 48, int F49 = 49, int F50 = 50,
    int F51 = 51, int F52 = 52, int F53 = 53, int F54 = 54, int F55 = 55, int F56 = 56, int F57 = 57, int F58 = 58, int F59 = 59, int F60 = 60,
    int F61 = 61, int F62 = 62, int F63 = 63, int F64 = 64, int F65 = 65, int F66 = 66, int F67 = 67, int F68 = 68, int F69 = 69, int F70 = 70,
    int F71 = 71, int F72 = 72, int F73 = 73, int F74 = 74, int F75 = 75, int F76 = 76, int F77 = 77, int F78 = 78, int F79 = 79, int F80 = 80,
    int F81 = 81, int F82 = 82, int F83 = 83, int F84 = 84, int F85 = 85, int F86 = 86, int F87 = 87, int F88 = 88, int F89 = 89, int F90 = 90,
    int F91 = 91, int F92 = 92, int F93 = 93, int F94 = 94, int F95 = 95, int F96 = 96, int F97 = 97, int F98 = 98, int F99 = 99);
