namespace SimRecorder.Tests;

/// <summary>A small file as some program writes it, and the table that it is.</summary>
/// <param name="Name">Its file name.</param>
/// <param name="Text">What it holds.</param>
/// <param name="Columns">The label or name of each column, and its type.</param>
/// <param name="Rows">The rows, with a space between them.</param>
internal sealed record TextFile(string Name, string Text, string Columns, string Rows)
{
    public static TextFile[] FromSimulators { get; } =
    [
        new(
            "aligned.dat",
            "   t      prey   predators\n 0.0   40.000       9.000\n 0.5   43.125       8.750\n"
                + " 1.0   46.500       8.625\n",
            "t: double, prey: double, predators: double",
            "0|40|9 0.5|43.125|8.75 1|46.5|8.625"
        ),
        new(
            "fortran.dat",
            "# t  energy  momentum\n0.0  1.0D+00  2.5D-03\n0.1  9.9D-01  2.4D-03\n",
            "t: double, energy: double, momentum: double",
            "0|1|0.0025 0.1|0.99|0.0024"
        ),
        new(
            "title-aligned.out",
            "Title = lake, dry year\n   day   level\n    ()     (m)\n     1    4.25\n     2    4.20\n"
                + "     3    4.18\n",
            "day: long, level (m): double",
            "1|4.25 2|4.2 3|4.18"
        ),
        new(
            "plot-commands.xvg",
            "# written by a solver\n@    title \"Energy\"\n@    xaxis  label \"Time (ps)\"\n0.0  -12.5\n"
                + "0.2  -12.75\n0.4  -13.0\n",
            "Column1: double, Column2: double",
            "0|-12.5 0.2|-12.75 0.4|-13"
        ),
        new(
            "units-row.csv",
            "day,biomass,rain\n(),(kg/ha),(mm)\n1,0.5,0\n2,1.25,3.5\n3,2,0\n",
            "day: long, biomass (kg/ha): double, rain (mm): double",
            "1|0.5|0 2|1.25|3.5 3|2|0"
        ),
        new(
            "hash-header.csv",
            "# t,x,y\n0,1.5,2.5\n1,1.6,2.4\n2,1.7,2.3\n",
            "t: long, x: double, y: double",
            "0|1.5|2.5 1|1.6|2.4 2|1.7|2.3"
        ),
        new(
            "comments-inside.csv",
            "# model = lake\nlp__,alpha,beta\n# Adaptation ended\n# Step size = 0.8\n-7.1,0.25,1.5\n"
                + "-6.9,0.31,1.4\n#\n# Elapsed 0.01 seconds\n",
            "lp__: double, alpha: double, beta: double",
            "-7.1|0.25|1.5 -6.9|0.31|1.4"
        ),
        new(
            "comment-no-header.csv",
            "# written by a solver\n0,1.5,2.5\n1,1.6,2.4\n2,1.7,2.3\n",
            "Column1: long, Column2: double, Column3: double",
            "0|1.5|2.5 1|1.6|2.4 2|1.7|2.3"
        ),
        new(
            "behaviorspace.csv",
            "\"BehaviorSpace results (NetLogo 6.4.0)\",\"Table version 2.0\"\n\"lake.nlogo\"\n\"trial\"\n"
                + "\"01/15/2026 10:00:00:000 +0000\"\n\"min-pxcor\",\"max-pxcor\",\"min-pycor\",\"max-pycor\"\n"
                + "\"-16\",\"16\",\"-16\",\"16\"\n\"[run number]\",\"growth\",\"[step]\",\"count fish\"\n"
                + "\"1\",\"0.2\",\"0\",\"100\"\n\"1\",\"0.2\",\"1\",\"104\"\n\"1\",\"0.2\",\"2\",\"109\"\n",
            "[run number]: long, growth: double, [step]: long, count fish: long",
            "1|0.2|0|100 1|0.2|1|104 1|0.2|2|109"
        ),
        new(
            "two-header-rows.csv",
            ",wealth,wealth,age\n,mean,std,mean\ngroup,,,\na,1.5,0.5,30\nb,2.5,0.75,41\n",
            "group: string, wealth_mean: double, wealth_std: double, age_mean: long",
            "a|1.5|0.5|30 b|2.5|0.75|41"
        ),
        new(
            "julia-missing.csv",
            "id,wealth\n1,2.5\n2,missing\n3,4.0\n",
            "id: long, wealth: double?",
            "1|2.5 2|null 3|4"
        ),
        new(
            "r-row-names.csv",
            "size,mass\n\"1\",3,0.25\n\"2\",4,0.5\n",
            "Column1: long, size: long, mass: double",
            "1|3|0.25 2|4|0.5"
        ),
        new(
            "r-table.txt",
            "\"size\" \"mass\"\n\"1\" 3 0.25\n\"2\" 4 0.5\n",
            "Column1: long, size: long, mass: double",
            "1|3|0.25 2|4|0.5"
        ),
        new(
            "r-text.txt",
            "\"kind\" \"home\"\n\"1\" \"a b\" \"c\"\n\"2\" \"d\" \"e f\"\n",
            "Column1: long, kind: string, home: string",
            "1|a b|c 2|d|e f"
        ),
        new("r-one-column.csv", "\"x\"\n\"Ann\",3\n\"Bob\",4\n", "Column1: string, x: long", "Ann|3 Bob|4"),
        new("savetxt.txt", "1.0e+00 2.5e-01\n2.0e+00 nan\n", "Column1: double, Column2: double", "1|0.25 2|NaN"),
        new("tabs-below-spaces.dat", "# t x\n0\t1.5\n1\t2.5\n", "t: long, x: double", "0|1.5 1|2.5"),
        new("padding-tabs.dat", "t\t\tx\n0.5\t\t1\n1000.25\t2\n", "t: double, x: long", "0.5|1 1000.25|2"),
        new("decimal-commas.dat", "t    x\n0,5  1,5\n1,0  2,25\n", "t: double, x: double", "0.5|1.5 1|2.25"),
        new(
            "spaced-names.dat",
            "Time (s)   Mean size\n--------   ---------\n  0.5   3\n  1.0   4\n",
            "Time (s): double, Mean size: long",
            "0.5|3 1|4"
        ),
        new("title-as-wide.out", "Lake model\n\nday level\n1 4.5\n2 4.0\n", "day: long, level: double", "1|4.5 2|4"),
        new("words-aligned.csv", "kind   n\nsheep  4\nwolf   7\n", "kind: string, n: long", "sheep|4 wolf|7"),
        new(
            "commented-units.dat",
            "# Columns: t x\n# [s] [m]\n0 1.5\n\n\n1 2.5\n",
            "t (s): long, x (m): double",
            "0|1.5 1|2.5"
        ),
        new(
            "prose-as-wide.dat",
            "# written by hand\n0 1.5 2\n1 2.5 3\n",
            "Column1: long, Column2: double, Column3: long",
            "0|1.5|2 1|2.5|3"
        ),
        new("bare-units.csv", "t,v\ns,m/s\n0,1.5\n1,2.5\n", "t (s): long, v (m/s): double", "0|1.5 1|2.5"),
        new(
            "merged-cells.csv",
            ",wealth,,age\ngroup,mean,sd,mean\na,1.5,0.5,30\nb,2.5,1,41\n",
            "group: string, wealth_mean: double, wealth_sd: double, age_mean: long",
            "a|1.5|0.5|30 b|2.5|1|41"
        ),
        new(
            "comment-with-comma.csv",
            "t,x\n0,1\n# restarted, twice\n@ legend, on\n#done\n1,2\n",
            "t: long, x: long",
            "0|1 1|2"
        ),
        new(
            "comment-among-words.csv",
            "kind,n\nsheep,1\n# restarted, twice\nwolf,2\n",
            "kind: string, n: long",
            "sheep|1 wolf|2"
        ),
        new("padded-comment.csv", "t,x\n0,1\n# restarted,\n\"# a, b\",\n1,2\n", "t: long, x: long", "0|1 1|2"),
        new("comments-then-header.csv", "# seed,42\n# t,x\n0,1\n1,2\n", "t: long, x: long", "0|1 1|2"),
        new(
            "title-then-years.csv",
            "Yields\ncountry,2019,2020\nPeru,1.5,2\n",
            "country: string, 2019: double, 2020: long",
            "Peru|1.5|2"
        ),
        new(
            "places.txt",
            "      place   n\nNew Zealand  84\n       Chad  63\n",
            "place: string, n: long",
            "New Zealand|84 Chad|63"
        ),
        new(
            "clock.dat",
            "Date time         Flow\n2020-01-01 06:00  1.5\n",
            "Date time: DateTime, Flow: double",
            "2020-01-01T06:00:00.0000000|1.5"
        ),
        new(
            "colvar",
            "#! FIELDS t phi psi\n#! SET max_phi pi\n0 1.5 2\n1 2.5 3\n",
            "t: long, phi: double, psi: long",
            "0|1.5|2 1|2.5|3"
        ),
        new("setting-between.dat", "# t mass\n# seed 42\n0 1.5\n1 2.5\n", "t: long, mass: double", "0|1.5 1|2.5"),
        new("commented-symbols.dat", "# t v\n# s m/s\n0 1.5\n1 2.5\n", "t (s): long, v (m/s): double", "0|1.5 1|2.5"),
        new(
            "title-above-names.dat",
            "# Lorenz attractor output\n# x y z\n0 1 2\n",
            "x: long, y: long, z: long",
            "0|1|2"
        ),
        new("typed.xvg", "@ title \"RMSD\"\n@TYPE xy\n0 1.5\n1 2.5\n", "Column1: long, Column2: double", "0|1.5 1|2.5"),
        new("weather.wth", "*WEATHER\n\n@DAY RAIN\n1 0.5\n2 1.5\n", "DAY: long, RAIN: double", "1|0.5 2|1.5"),
        new(
            "two-rows.dat",
            "Time Water Water\nstep depth speed\n1 1.5 2\n2 2.5 3\n",
            "Time_step: long, Water_depth: double, Water_speed: long",
            "1|1.5|2 2|2.5|3"
        ),
        new(
            "quotes-in-comments.dat",
            "# t x\n0 1\n# block \"A\n1 2\n# end of A\"\n2 3\n",
            "t: long, x: long",
            "0|1 1|2 2|3"
        ),
        new("vectors.txt", "t at\n1 (0.5,1.5)\n2 (0.6,1.6)\n", "t: long, at: string", "1|(0.5,1.5) 2|(0.6,1.6)"),
        new("restarted.dat", "t x\n0 1.5\n1 2.5\nt x\n2 3.5\n", "t: long, x: double", "0|1.5 1|2.5 2|3.5"),
        new(
            "stars-first.dat",
            "t x y\n0 *** ***\n1 2 3\n2 3 4\n",
            "t: long, x: string, y: string",
            "0|***|*** 1|2|3 2|3|4"
        ),
        new(
            "pivot.csv",
            ",wealth,wealth\nId,1,2\nStep,,\n0,1.5,2\n1,3.5,4\n",
            "Step: long, wealth_1: double, wealth_2: long",
            "0|1.5|2 1|3.5|4"
        ),
        new("numbered-frame.csv", ",0,1\n0,0.5,7\n1,1.5,3\n", "Column1: long, 0: double, 1: long", "0|0.5|7 1|1.5|3"),
        new("quoted-behind-mark.csv", "#\"Step\",\"Heat\"\n1,2.5\n", "Step: long, Heat: double", "1|2.5"),
        new("title-above-comment.dat", "Run 7\nLake model\n\n# y t\n7 8\n6 5\n", "y: long, t: long", "7|8 6|5"),
        new("names-like-units.dat", "Lake model\n y  t\n 7  8\n 6  5\n", "y: long, t: long", "7|8 6|5"),
        new(
            "r-two-rows.txt",
            "\"dose\" \"arm\"\n\"1\" 1.5 \"low fat\"\n\"2\" NA \"usual\"\n",
            "Column1: long, dose: double?, arm: string",
            "1|1.5|low fat 2|null|usual"
        ),
        new(
            "r-named-rows.txt",
            "\"dose\" \"arm\"\n\"a\" 1.5 \"low fat\"\n\"b\" NA \"usual\"\n",
            "Column1: string, dose: double?, arm: string",
            "a|1.5|low fat b|null|usual"
        ),
        new(
            "long-ids.csv",
            "id,n\n71234567890123457.0,3\n71234567890123458.0,4\n",
            "id: string, n: long",
            "71234567890123457.0|3 71234567890123458.0|4"
        ),
        new(
            "units-above-names.csv",
            "s,kW,kW\nTime,Heat,Loss\n0.0,0.0,2.0\n1.0,80.5,24.5\n",
            "Time (s): double, Heat (kW): double, Loss (kW): double",
            "0|0|2 1|80.5|24.5"
        ),
        new(
            "brackets-above-names.csv",
            "[d],[kg/ha]\nday,biomass\n1,0.5\n2,1.5\n",
            "day (d): long, biomass (kg/ha): double",
            "1|0.5 2|1.5"
        ),
        new(
            "probe-names.txt",
            "# Probe 0 (2 0 0)\n# Probe 1 (4 1 0)\n#  Probe   0   1\n#   Time\n  0.5  1.25  2.50\n  1.0  1.35  2.40\n",
            "Time: double, 0: double, 1: double",
            "0.5|1.25|2.5 1|1.35|2.4"
        ),
        new(
            "euros.csv",
            "Tag;Umsatz;Anteil\na;912,50 €;0,50%\nb;1.012,00 €;12,00%\n",
            "Tag: string, Umsatz (€): double, Anteil (%): double",
            "a|912.5|0.5 b|1012|12"
        ),
        new("dollars.csv", "item,cost\na,$5\nb,-$7\nc,\n", "item: string, cost ($): long?", "a|5 b|-7 c|null"),
        new(
            "at-header.out",
            "*SUMMARY\n@  RUN CODE   NAME....  YIELD\n     1 AB01   early      4100\n     2 AB02   late       3650\n",
            "RUN: long, CODE: string, NAME....: string, YIELD: long",
            "1|AB01|early|4100 2|AB02|late|3650"
        ),
        new(
            "short-units.out",
            "Soil model\n\n  Time   Top   Level\n   [T]   [L]\n\n   1.0   0.5      14\n   2.0   0.4      19\n",
            "Time: double, Top: double, Level: long",
            "1|0.5|14 2|0.4|19"
        ),
    ];

    /// <summary>They look like some of the others, and are plain tables.</summary>
    public static TextFile[] Lookalikes { get; } =
    [
        new(
            "years.csv",
            "country,2019,2020\nPeru,15,25\nChad,35,20\n",
            "country: string, 2019: long, 2020: long",
            "Peru|15|25 Chad|35|20"
        ),
        new("one-year.csv", "country,2019\nPeru,15\nChad,35\n", "country: string, 2019: long", "Peru|15 Chad|35"),
        new(
            "doses.csv",
            "arm,0.1,0.5,2\na,3.5,2.5,4\nb,1.5,0.5,1\n",
            "arm: string, 0.1: double, 0.5: double, 2: long",
            "a|3.5|2.5|4 b|1.5|0.5|1"
        ),
        new("dates.csv", "site,2024-01-01\na,3\nb,4\n", "site: string, 2024-01-01: long", "a|3 b|4"),
        new("numbered.csv", "id,1,2\n7,5,6\n8,7,8\n", "id: long, 1: long, 2: long", "7|5|6 8|7|8"),
        new("names.txt", "Full name\nAnn Lee\nBob Ray\n", "Full name: string", "Ann Lee Bob Ray"),
        new("agents.txt", "Agent name\nPerson 1\nPerson 2\n", "Agent name: string", "Person 1 Person 2"),
        new("addresses.txt", "Address\n12 Main St\n14 High St\n", "Address: string", "12 Main St 14 High St"),
        new("amounts.txt", "body mass\n5 kg\n6 kg\n", "body mass: string", "5 kg 6 kg"),
        new("days.txt", "first day\n29 Feb 2024\n", "first day: DateOnly", "2024-02-29"),
        new("colours.csv", "colour,n\n#ff0000,1\n#00ff00,2\n", "colour: string, n: long", "#ff0000|1 #00ff00|2"),
        new(
            "some-colours.csv",
            "colour,n\n#ff0000,1\nred,2\n@ann,3\n# of cars,4\n",
            "colour: string, n: long",
            "#ff0000|1 red|2 @ann|3 # of cars|4"
        ),
        new("two-currencies.csv", "item,cost\na,5 €\nb,7 $\n", "item: string, cost: string", "a|5 € b|7 $"),
        new("shares.csv", "item,share\na,12%\nb,0.5\n", "item: string, share: string", "a|12% b|0.5"),
        new("tags.csv", "tag\n#a\n#b\n", "tag: string", "#a #b"),
        new(
            "errors.csv",
            "x,n\n1,1\n#N/A,2\n#DIV/0!,3\n4,4\n5,5\n6,6\n",
            "x: string, n: long",
            "1|1 null|2 #DIV/0!|3 4|4 5|5 6|6"
        ),
        new("row-numbers.csv", "#,n\n1,5\n2,6\n", "#: long, n: long", "1|5 2|6"),
        new("counts.csv", "# of cars,n\n1,5\n2,6\n", "# of cars: long, n: long", "1|5 2|6"),
        new(
            "missing-as-text.csv",
            "state,n\nmissing,1\nNone,2\nfound,3\n",
            "state: string, n: long",
            "missing|1 None|2 found|3"
        ),
        new(
            "unknown-first.csv",
            "name,a,b\nAnn,n.d.,n.d.\nBob,1,2\nCy,3,4\n",
            "name: string, a: string, b: string",
            "Ann|n.d.|n.d. Bob|1|2 Cy|3|4"
        ),
        new(
            "spaces-in-tabs.tsv",
            "Agent name\tx\nPerson 1\t5\nPerson 2\t6\n",
            "Agent name: string, x: long",
            "Person 1|5 Person 2|6"
        ),
        new("header-only.csv", "country,2019\n", "country: string, 2019: string", ""),
        new(
            "attributes.csv",
            "@type,name\nperson,Ann\nplace,Oslo\n",
            "@type: string, name: string",
            "person|Ann place|Oslo"
        ),
        new(
            "table-one.csv",
            "Item,Ill\nAge,54\n# of visits,3 (1-5)\nMass,70\n",
            "Item: string, Ill: string",
            "Age|54 # of visits|3 (1-5) Mass|70"
        ),
        new("none-first.csv", "class\n(none)\n1\n2\n", "class: string", "(none) 1 2"),
        new(
            "spectra.csv",
            "id,400.5,401.7\na,0.1,0.2\nb,0.2,0.3\n",
            "id: string, 400.5: double, 401.7: double",
            "a|0.1|0.2 b|0.2|0.3"
        ),
        new("one-row.csv", "# of cars,n,on\n2,7,false\n", "# of cars: long, n: long, on: bool", "2|7|false"),
        new("blank-name.dat", "\" \"  x\n1  2.5\n2  3.5\n", "Column1: long, x: double", "1|2.5 2|3.5"),
        new("only-a-mark.csv", "#\nyes\nno\n", "#: string", "yes no"),
        new(
            "year-among-tabs.tsv",
            "at\ta b\t2019\n2024-01-13\t9\t1.5\n",
            "at: DateOnly, a b: long, 2019: double",
            "2024-01-13|9|1.5"
        ),
        new(
            "marked-text.csv",
            "# of cars,name\n# 1 fan,Ann\nnone,Bob\n",
            "# of cars: string, name: string",
            "# 1 fan|Ann none|Bob"
        ),
    ];

    public static IEnumerable<TextFile> All => FromSimulators.Concat(Lookalikes);

    public override string ToString() => Name;
}
