"""The page in the browser. It needs the extra `web`.

The server only keeps uploads and passes messages on. Worker processes (`work/`) read and solve,
in the folder that holds the uploads under the users' own names. `tasks/` has the forms.
"""
