namespace SimRecorder.Benchmarks;

/// <summary>One timestep as hand-written column arrays.</summary>
public sealed class PersonColumns
{
    public readonly long[] Timestep = new long[Workload.People], Id = new long[Workload.People];
    public readonly int[] Age = new int[Workload.People], HeartRate = new int[Workload.People], Iq = new int[Workload.People];
    public readonly string[] Name = new string[Workload.People], BloodType = new string[Workload.People];
    public readonly double[] Weight = new double[Workload.People];

    public PersonColumns Fill(long timestep, Person[] people)
    {
        for (var i = 0; i < people.Length; i++)
        {
            var person = people[i];
            Timestep[i] = timestep;
            Id[i] = person.Id;
            Age[i] = person.Age;
            Name[i] = person.Name;
            Weight[i] = person.Weight;
            BloodType[i] = person.BloodType;
            HeartRate[i] = person.HeartRate;
            Iq[i] = person.Iq;
        }

        return this;
    }
}
