"""Linear and integer programs: the report's Models 1 to 4 in Pyomo, and the cargo LP."""
