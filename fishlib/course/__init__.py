"""Write a course: notebooks and data for each student, and the answers for the teacher."""

from fishlib.course.names import read_names
from fishlib.course.writing import write_course

__all__ = ["read_names", "write_course"]
