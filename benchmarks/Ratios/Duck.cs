using System.Globalization;
using DuckDB.NET.Data;

namespace SimRecorder.Benchmarks;

public static class Duck
{
    public static DuckDBConnection Open()
    {
        var duck = new DuckDBConnection("DataSource=:memory:");
        duck.Open();
        return duck;
    }

    /// <summary>The first column of the result.</summary>
    public static List<double> Numbers(DuckDBConnection duck, string sql)
    {
        using var command = duck.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        var values = new List<double>();
        while (reader.Read())
            values.Add(Convert.ToDouble(reader.GetValue(0), CultureInfo.InvariantCulture));
        return values;
    }
}
