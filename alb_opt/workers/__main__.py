import sys

from alb_opt.workers.child import serve_calls

serve_calls(sys.argv[1], int(sys.argv[2]))
