using System.Runtime.CompilerServices;
using WsnActors.Actors;

// Plugins compiled against release 1.0 look for these types here.
[assembly: TypeForwardedTo(typeof(ISensor))]
[assembly: TypeForwardedTo(typeof(Protocol))]
[assembly: TypeForwardedTo(typeof(SensorLogic))]
