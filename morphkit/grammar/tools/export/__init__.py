"""A grammar or a process as one transducer, for OpenFst, foma or HFST."""
