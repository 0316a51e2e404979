namespace Epidemic;

public enum Health
{
    Susceptible,
    Infected,
    Recovered,
}

public sealed class Person
{
    public int Id { get; init; }

    public int Age { get; init; }

    public Health State { get; set; }

    public int DaysIll { get; set; }

    /// <summary>The id of whoever passed on the infection.</summary>
    public int? InfectedBy { get; set; }
}

/// <summary>An SIR model: each day, everyone infected meets a few people at random, and may recover.</summary>
public sealed class Town
{
    private readonly int _contactsPerDay;
    private readonly double _infectionChance;
    private readonly Random _random;

    public Town(int size, double infectionChance, Random random, int contactsPerDay = 5, int firstCases = 10)
    {
        _contactsPerDay = contactsPerDay;
        _infectionChance = infectionChance;
        _random = random;
        for (var id = 0; id < size; id++)
        {
            var person = new Person
            {
                Id = id,
                Age = random.Next(90),
                State = id < firstCases ? Health.Infected : Health.Susceptible,
            };
            People.Add(person);
        }
    }

    public List<Person> People { get; } = [];

    public void Step()
    {
        foreach (var person in People.FindAll(p => p.State == Health.Infected))
        {
            for (var i = 0; i < _contactsPerDay; i++)
            {
                var contact = People[_random.Next(People.Count)];
                if (contact.State == Health.Susceptible && _random.NextDouble() < _infectionChance)
                {
                    contact.State = Health.Infected;
                    contact.InfectedBy = person.Id;
                }
            }

            person.DaysIll++;
            var recoveryChance = 0.16 - (person.Age / 1000.0);
            if (_random.NextDouble() < recoveryChance)
                person.State = Health.Recovered;
        }
    }
}
