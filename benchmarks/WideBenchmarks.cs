using BenchmarkDotNet.Attributes;

namespace SimRecorder.Benchmarks;

public sealed class Wide
{
    public long Id;
    public double D0, D1, D2, D3, D4, D5, D6, D7, D8, D9, D10, D11, D12, D13, D14, D15, D16, D17, D18, D19, D20, D21, D22, D23, D24;
    public double D25, D26, D27, D28, D29, D30, D31, D32, D33, D34, D35, D36, D37, D38, D39, D40, D41, D42, D43, D44, D45, D46, D47, D48;
    public int N0, N1, N2, N3, N4, N5, N6, N7, N8, N9, N10, N11, N12, N13, N14, N15, N16, N17, N18, N19, N20, N21, N22, N23, N24;
    public int N25, N26, N27, N28, N29, N30, N31, N32, N33, N34, N35, N36, N37, N38, N39, N40, N41, N42, N43, N44, N45, N46, N47, N48;
}

/// <summary>Projection of 100 columns: 10,000 objects over 20 timesteps.</summary>
public class WideBenchmarks
{
    private const int Steps = 20;
    private const int Rows = Workload.People * Steps;

    private readonly Wide[] _items = [.. Enumerable.Range(0, Workload.People).Select(id => new Wide { Id = id })];
    private readonly Recorder<Wide> _recorder = Recorder.For<Wide>().WithKey(p => p.Id).WithTimestep().WriteTo(new DiscardSink()).Build();
    private readonly long[] _timesteps = new long[Workload.People], _ids = new long[Workload.People];
    private readonly double[][] _doubles = [.. Enumerable.Range(0, 49).Select(_ => new double[Workload.People])];
    private readonly int[][] _integers = [.. Enumerable.Range(0, 49).Select(_ => new int[Workload.People])];

    [Benchmark(Baseline = true, OperationsPerInvoke = Rows)]
    public void HandWritten()
    {
        for (var t = 0; t < Steps; t++) Fill(t, _doubles, _integers);
    }

    [Benchmark(OperationsPerInvoke = Rows)]
    public void RecordAll() => Workload.RecordAll(_recorder, _items, Steps);

    [Benchmark(OperationsPerInvoke = Rows)]
    public void RecordEach() => Workload.RecordEach(_recorder, _items, Steps);

    private void Fill(long timestep, double[][] d, int[][] n)
    {
        for (var i = 0; i < _items.Length; i++)
        {
            var w = _items[i];
            _timesteps[i] = timestep; _ids[i] = w.Id;
            d[0][i] = w.D0; d[1][i] = w.D1; d[2][i] = w.D2; d[3][i] = w.D3; d[4][i] = w.D4; d[5][i] = w.D5; d[6][i] = w.D6;
            d[7][i] = w.D7; d[8][i] = w.D8; d[9][i] = w.D9; d[10][i] = w.D10; d[11][i] = w.D11; d[12][i] = w.D12; d[13][i] = w.D13;
            d[14][i] = w.D14; d[15][i] = w.D15; d[16][i] = w.D16; d[17][i] = w.D17; d[18][i] = w.D18; d[19][i] = w.D19; d[20][i] = w.D20;
            d[21][i] = w.D21; d[22][i] = w.D22; d[23][i] = w.D23; d[24][i] = w.D24; d[25][i] = w.D25; d[26][i] = w.D26; d[27][i] = w.D27;
            d[28][i] = w.D28; d[29][i] = w.D29; d[30][i] = w.D30; d[31][i] = w.D31; d[32][i] = w.D32; d[33][i] = w.D33; d[34][i] = w.D34;
            d[35][i] = w.D35; d[36][i] = w.D36; d[37][i] = w.D37; d[38][i] = w.D38; d[39][i] = w.D39; d[40][i] = w.D40; d[41][i] = w.D41;
            d[42][i] = w.D42; d[43][i] = w.D43; d[44][i] = w.D44; d[45][i] = w.D45; d[46][i] = w.D46; d[47][i] = w.D47; d[48][i] = w.D48;
            n[0][i] = w.N0; n[1][i] = w.N1; n[2][i] = w.N2; n[3][i] = w.N3; n[4][i] = w.N4; n[5][i] = w.N5; n[6][i] = w.N6;
            n[7][i] = w.N7; n[8][i] = w.N8; n[9][i] = w.N9; n[10][i] = w.N10; n[11][i] = w.N11; n[12][i] = w.N12; n[13][i] = w.N13;
            n[14][i] = w.N14; n[15][i] = w.N15; n[16][i] = w.N16; n[17][i] = w.N17; n[18][i] = w.N18; n[19][i] = w.N19; n[20][i] = w.N20;
            n[21][i] = w.N21; n[22][i] = w.N22; n[23][i] = w.N23; n[24][i] = w.N24; n[25][i] = w.N25; n[26][i] = w.N26; n[27][i] = w.N27;
            n[28][i] = w.N28; n[29][i] = w.N29; n[30][i] = w.N30; n[31][i] = w.N31; n[32][i] = w.N32; n[33][i] = w.N33; n[34][i] = w.N34;
            n[35][i] = w.N35; n[36][i] = w.N36; n[37][i] = w.N37; n[38][i] = w.N38; n[39][i] = w.N39; n[40][i] = w.N40; n[41][i] = w.N41;
            n[42][i] = w.N42; n[43][i] = w.N43; n[44][i] = w.N44; n[45][i] = w.N45; n[46][i] = w.N46; n[47][i] = w.N47; n[48][i] = w.N48;
        }
    }
}
